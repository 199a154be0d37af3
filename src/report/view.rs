//! What the user chooses about a report, apart from its runs.

use super::results::Results;
use super::series::Series;

/// `--rename OLD=NEW`.
#[derive(Debug, Clone)]
pub struct Renaming {
    pub old: String,
    pub new: String,
}

#[derive(Debug, Clone, Default)]
pub struct View {
    /// The method that each other one is tested against.
    pub control: Option<String>,
    /// A value reaches the reference if it is within so many percent of it.
    pub target: f64,
    /// The methods to show, in this order. Empty for all.
    pub methods: Vec<String>,
    pub renamings: Vec<Renaming>,
}

impl Series<'_> {
    fn answers_to(&self, name: &str) -> bool {
        [self.method, &self.name, &self.label].contains(&name)
    }
}

impl Results<'_> {
    fn unknown(&self, flag: &str, name: &str) -> String {
        let mut labels = Vec::from_iter(self.series.iter().map(|series| series.label.as_str()));
        labels.dedup();
        format!("{flag}: there are no runs of '{name}'; the methods are {}", labels.join(", "))
    }

    fn rename(&mut self, Renaming { old, new }: &Renaming) -> Result<(), String> {
        let mut found = false;
        for series in
            self.series.iter_mut().filter(|series| series.method == old || series.label == *old)
        {
            let tag = series.label.strip_prefix(&series.name).filter(|_| series.label != *old);
            series.label = format!("{new}{}", tag.unwrap_or_default());
            series.name.clone_from(new);
            found = true;
        }
        if found { Ok(()) } else { Err(self.unknown("--rename", old)) }
    }

    /// Of several series of the method, the one that ran last is the control.
    pub fn set_control(&mut self, name: &str) -> Result<(), String> {
        let methods = self.methods();
        let latest =
            |series: &&Series| series.all().map(|record| record.origin.started.clone()).max();
        let control =
            methods.into_iter().filter(|series| series.answers_to(name)).max_by_key(latest);
        self.control = Some(control.ok_or_else(|| self.unknown("--control", name))?.label.clone());
        Ok(())
    }

    pub fn set_target(&mut self, percent: f64) {
        self.entries.iter_mut().for_each(|entry| entry.target = percent);
    }

    /// The same runs as `view` shows them. The references stay those of all runs.
    pub fn viewed(mut self, view: &View) -> Result<Self, String> {
        view.renamings.iter().try_for_each(|renaming| self.rename(renaming))?;
        let is_absent = |name: &&String| !self.series.iter().any(|series| series.answers_to(name));
        if let Some(name) = view.methods.iter().find(is_absent) {
            return Err(self.unknown("--methods", name));
        }
        if !view.methods.is_empty() {
            let place =
                |series: &Series| view.methods.iter().position(|name| series.answers_to(name));
            self.series.retain(|series| place(series).is_some());
            self.series.sort_by_key(place);
        }
        let labels = Vec::from_iter(self.methods().into_iter().map(|series| &series.label));
        let is_twice = |&(at, label): &(usize, &&String)| labels[..at].contains(label);
        if let Some((_, label)) =
            labels.iter().enumerate().find(is_twice).filter(|_| !view.renamings.is_empty())
        {
            return Err(format!("--rename gives two methods the name '{label}'"));
        }
        self.set_target(view.target);
        view.control.iter().try_for_each(|name| self.set_control(name))?;
        Ok(self)
    }
}

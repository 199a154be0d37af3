//! What pandas and Arrow note in the footer of a Parquet file: the index, and which columns are durations.

use super::json::{self, Json};

/// The labels of the rows.
#[derive(Default)]
pub struct Index {
    /// The columns that hold them.
    pub columns: Vec<String>,
    /// How they count, if no column holds them and they are not just 0, 1, 2.
    pub counting: Option<Counting>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Counting {
    pub start: i64,
    pub step: i64,
}

impl Index {
    /// From the footer's entry `pandas`.
    pub fn of(metadata: &str) -> Option<Self> {
        let metadata = json::parse(metadata)?.ok()?;
        let levels = metadata.get(&["index_columns"])?.list()?;
        let counting = |range: &Json| {
            let number = |key| range.get(&[key])?.scalar()?.parse().ok();
            Some(Counting { start: number("start")?, step: number("step")? })
        };
        Some(Self {
            columns: levels.iter().filter_map(Json::scalar).map(String::from).collect(),
            counting: levels
                .iter()
                .find_map(counting)
                .filter(|&counting| counting != Counting { start: 0, step: 1 }),
        })
    }
}

fn from_base64(text: &str) -> Vec<u8> {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let digits: Vec<u32> = text
        .bytes()
        .filter_map(|byte| Some(DIGITS.iter().position(|&digit| digit == byte)? as u32))
        .collect();
    let bytes = |four: &[u32]| {
        four.iter()
            .zip([18, 12, 6, 0])
            .map(|(digit, shift)| digit << shift)
            .sum::<u32>()
            .to_be_bytes()
    };
    digits.chunks(4).flat_map(|four| bytes(four).into_iter().skip(1)).collect()
}

/// A place in a FlatBuffers message.
#[derive(Clone, Copy)]
struct Flat<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Flat<'_> {
    fn moved(self, by: isize) -> Option<Self> {
        Some(Self { at: self.at.checked_add_signed(by)?, ..self })
    }

    fn read<const N: usize>(self) -> Option<[u8; N]> {
        self.bytes.get(self.at..)?.first_chunk().copied()
    }

    fn short(self) -> Option<isize> {
        self.read().map(|bytes| i16::from_le_bytes(bytes).into())
    }

    fn long(self) -> Option<isize> {
        self.read().map(|bytes| i32::from_le_bytes(bytes) as isize)
    }

    /// What the offset here points to.
    fn followed(self) -> Option<Self> {
        self.moved(self.long()?)
    }

    /// A field of the table here, unless it has its default.
    fn field(self, number: isize) -> Option<Self> {
        let offsets = self.moved(self.long()?.checked_neg()?)?;
        let slot = Some(4 + 2 * number).filter(|&slot| Some(slot) < offsets.short())?;
        self.moved(offsets.moved(slot)?.short().filter(|&offset| offset > 0)?)
    }
}

/// The decimals of a second in which `column` counts, if the footer's `ARROW:schema` calls it a duration.
pub fn durations(schema: &str) -> impl Fn(usize) -> Option<u32> + use<> {
    // The numbers of the fields, and of the type, in Arrow's Message.fbs and Schema.fbs.
    const HEADER: isize = 2;
    const FIELDS: isize = 1;
    const KIND: isize = 2;
    const TYPE: isize = 3;
    const UNIT: isize = 0;
    const DURATION: u8 = 18;
    const MILLISECONDS: isize = 1;
    /// A marker and a length come before the message.
    const PREFIX: usize = 8;
    let bytes = from_base64(schema);
    move |column| {
        let fields = Flat { bytes: &bytes, at: PREFIX }
            .followed()?
            .field(HEADER)?
            .followed()?
            .field(FIELDS)?
            .followed()?;
        let place = Some(column as isize).filter(|&place| Some(place) < fields.long())?;
        let field = fields.moved(4 + 4 * place)?.followed()?;
        (field.field(KIND)?.read()? == [DURATION]).then_some(())?;
        let unit = field
            .field(TYPE)?
            .followed()?
            .field(UNIT)
            .and_then(Flat::short)
            .unwrap_or(MILLISECONDS);
        (0..=3).contains(&unit).then(|| 3 * unit as u32)
    }
}

//! What HiGHS finds while it solves a MIP.

use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};
use std::ffi::{c_char, c_int, c_void};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// HiGHS's `kHighsCallbackMipImprovingSolution` and `kHighsCallbackMipInterrupt`.
const IMPROVING_SOLUTION: c_int = 4;
const INTERRUPT: c_int = 6;

pub struct Listener<'a> {
    found: &'a (dyn Fn(&[f64]) + Sync),
    bounded: &'a (dyn Fn(f64) + Sync),
    /// The bits of the last bound that was passed on.
    bound: AtomicU64,
}

unsafe extern "C" fn listen(
    kind: c_int,
    _: *const c_char,
    data: *const HighsCallbackDataOut,
    _: *mut HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: HiGHS passes its own live data, and the pointer that `attach` registered.
    let (Some(data), Some(listener)) =
        (unsafe { (data.as_ref(), listener.cast::<Listener>().as_ref()) })
    else {
        return;
    };
    if kind == IMPROVING_SOLUTION && !data.mip_solution.is_null() {
        // SAFETY: in this callback the pointer leads to that many values.
        (listener.found)(unsafe {
            std::slice::from_raw_parts(data.mip_solution, data.mip_solution_size as usize)
        });
    }
    let bound = data.mip_dual_bound;
    if kind == INTERRUPT
        && bound.is_finite()
        && listener.bound.swap(bound.to_bits(), Relaxed) != bound.to_bits()
    {
        (listener.bounded)(bound);
    }
}

impl<'a> Listener<'a> {
    pub fn new(found: &'a (dyn Fn(&[f64]) + Sync), bounded: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { found, bounded, bound: AtomicU64::new(f64::INFINITY.to_bits()) }
    }

    /// # Safety
    /// `highs` is a live model, which is not run once this listener has moved or gone.
    pub unsafe fn attach(&self, highs: *mut c_void) {
        // SAFETY: the caller's promise.
        unsafe {
            highs_sys::Highs_setCallback(
                highs,
                Some(listen),
                std::ptr::from_ref(self).cast_mut().cast(),
            );
            highs_sys::Highs_startCallback(highs, IMPROVING_SOLUTION);
            highs_sys::Highs_startCallback(highs, INTERRUPT);
        }
    }
}

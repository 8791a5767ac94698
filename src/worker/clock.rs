//! Milliseconds since some fixed moment.

#[cfg(target_arch = "wasm32")]
#[wasm_bindgen::prelude::wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

#[cfg(not(target_arch = "wasm32"))]
pub fn now() -> f64 {
    static START: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed().as_secs_f64() * 1000.0
}

/// Keeps news of long work to what the page can draw.
pub struct Throttle {
    last: f64,
}

impl Default for Throttle {
    fn default() -> Self {
        Self { last: now() }
    }
}

impl Throttle {
    const PERIOD_MS: f64 = 200.0;

    pub fn is_due(&mut self) -> bool {
        let is_due = now() - self.last > Self::PERIOD_MS;
        if is_due {
            self.last = now();
        }
        is_due
    }

    pub fn progress(&mut self, outbox: &mut super::outbox::Outbox, doing: &str, share: f32) {
        if self.is_due() {
            outbox.progress(doing, Some(share));
        }
    }
}

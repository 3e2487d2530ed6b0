#[derive(Clone, Copy)]
pub struct WriteOptions {
    pub is_atomic: bool,
    pub syncs: bool,
    pub mode: Option<u32>,
    pub only_if_changed: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { is_atomic: true, syncs: false, mode: None, only_if_changed: false }
    }
}

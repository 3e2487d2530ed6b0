//! A File's `value` as JS passes it in to be written.

#[derive(Default)]
pub enum Body {
    Bytes(Vec<u8>),
    /// `is_well_formed` is false if it had half a surrogate pair in JS.
    Text {
        text: String,
        is_well_formed: bool,
    },
    /// The File has no value.
    #[default]
    None,
}

impl Body {
    pub fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Bytes(bytes) => bytes,
            Self::Text { text, .. } => text.as_bytes(),
            Self::None => &[],
        }
    }
}

//! Reads options as JS packs them: a name, then its value. A list is its length, then its items.

use crate::text::Encoding;

pub type Packed = std::vec::IntoIter<String>;

pub trait Unpack: Sized {
    fn unpack(packed: &mut Packed) -> Option<Self>;
}

impl Unpack for bool {
    fn unpack(packed: &mut Packed) -> Option<Self> {
        packed.next()?.parse().ok()
    }
}

impl Unpack for f64 {
    fn unpack(packed: &mut Packed) -> Option<Self> {
        packed.next()?.parse().ok()
    }
}

impl Unpack for usize {
    fn unpack(packed: &mut Packed) -> Option<Self> {
        f64::unpack(packed).map(|number| number as Self)
    }
}

impl Unpack for u32 {
    fn unpack(packed: &mut Packed) -> Option<Self> {
        packed.next()?.parse().ok()
    }
}

impl Unpack for String {
    fn unpack(packed: &mut Packed) -> Option<Self> {
        packed.next()
    }
}

impl Unpack for Encoding {
    fn unpack(packed: &mut Packed) -> Option<Self> {
        Self::from_label(&packed.next()?)
    }
}

impl Unpack for Vec<String> {
    fn unpack(packed: &mut Packed) -> Option<Self> {
        let len = usize::unpack(packed)?;
        Some(packed.take(len).collect())
    }
}

impl<T: Unpack> Unpack for Option<T> {
    fn unpack(packed: &mut Packed) -> Option<Self> {
        T::unpack(packed).map(Some)
    }
}

macro_rules! choices {
    ($name:ident: $($variant:ident $text:literal),*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $name {
            $($variant),*
        }

        impl $crate::options::unpack::Unpack for $name {
            fn unpack(packed: &mut $crate::options::unpack::Packed) -> Option<Self> {
                match &*packed.next()? {
                    $($text => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

macro_rules! options {
    ($name:ident: $($field:ident $text:literal: $type:ty = $default:expr,)*) => {
        #[derive(Clone)]
        pub struct $name {
            $(pub $field: $type),*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default),* }
            }
        }

        impl $name {
            pub fn unpack(packed: Vec<String>) -> $crate::error::Result<Self> {
                use $crate::options::unpack::Unpack;
                let (mut options, mut packed) = (Self::default(), packed.into_iter());
                while let Some(name) = packed.next() {
                    match &*name {
                        $($text => Unpack::unpack(&mut packed).map(|it| options.$field = it),)*
                        _ => None,
                    }
                    .ok_or_else(|| {
                        let why = format!("this binary does not know `{name}`; reinstall the package");
                        $crate::error::Error::Internal(why)
                    })?;
                }
                Ok(options)
            }
        }
    };
}

pub(super) use {choices, options};

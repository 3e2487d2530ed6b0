//! The base class of `File`. It wraps nothing: an instance's state is its own JS fields, so it
//! costs no native memory and no finalizer, and `console.log` and `structuredClone` see it.

use napi::bindgen_prelude::*;
use napi::{Property, PropertyAttributes};
use napi_derive::napi;

use super::error::OrThrow;
use crate::error::Error as EngineError;
use crate::file::{self, Part};
use crate::path::Style;

fn type_error<T>(env: &Env, message: String) -> Result<T> {
    Err(EngineError::Argument(message)).or_throw(env)
}

/// `None` for `undefined` and `null`.
fn text(env: &Env, value: Unknown, name: &str) -> Result<Option<String>> {
    match value.get_type()? {
        ValueType::Undefined | ValueType::Null => Ok(None),
        ValueType::String => String::from_unknown(value).map(Some),
        _ => type_error(env, format!("`{name}` must be a string")),
    }
}

fn field(env: &Env, this: &This, name: &str) -> Result<Option<String>> {
    text(env, this.get_named_property_unchecked(name)?, name)
}

/// The JS subclass's `path` throws for a `this` that is no File; this is for one that has no such member.
fn path_of(env: &Env, this: &This) -> Result<Option<String>> {
    let path = field(env, this, "path")?;
    if path.is_none() && !this.has_named_property("history")? {
        return type_error(env, "`this` is not a File".into());
    }
    Ok(path)
}

/// Absent as `undefined`, where an `Option` would be `null`.
fn or_undefined(value: Option<String>) -> Either<String, Undefined> {
    value.map_or(Either::B(()), Either::A)
}

fn set_part(env: &Env, mut this: This, part: Part, value: Unknown) -> Result<()> {
    let value = text(env, value, part.name())?.unwrap_or_default();
    let path = part.set(path_of(env, &this)?.as_deref(), &value, Style::NATIVE).or_throw(env)?;
    this.set_named_property("path", path)
}

macro_rules! accessors {
    ($($part:ident: $getter:ident, $setter:ident;)*) => {$(
        #[napi(no_export, skip_typescript, catch_unwind)]
        fn $getter(env: &Env, this: This) -> Result<Either<String, Undefined>> {
            Ok(or_undefined(path_of(env, &this)?.map(|path| Part::$part.get(&path, Style::NATIVE).into())))
        }

        #[napi(no_export, skip_typescript, catch_unwind)]
        fn $setter(env: &Env, this: This, value: Unknown) -> Result<()> {
            set_part(env, this, Part::$part, value)
        }
    )*};
}

accessors! {
    Basename: basename, set_basename;
    Stem: stem, set_stem;
    Extname: extname, set_extname;
    Dirname: dirname, set_dirname;
}

#[napi(no_export, skip_typescript, catch_unwind)]
fn size(env: &Env, this: This) -> Result<String> {
    path_of(env, &this)?;
    let bytes =
        this.get_named_property_unchecked::<Unknown>("bytes")?.coerce_to_number()?.get_double()?;
    Ok(file::format_size(bytes as u64))
}

#[napi(no_export, skip_typescript)]
fn construct(this: This<'_>) -> Object<'_> {
    this.object
}

#[napi(catch_unwind, ts_return_type = "new () => object")]
pub fn define_file_class(env: &Env) -> Result<Function<'_, (), Unknown<'_>>> {
    // Not enumerable, like the members of a JS class, or `new VFile(file)` would copy them.
    let named = |name| {
        Ok::<_, Error>(
            Property::new()
                .with_utf8_name(name)?
                .with_property_attributes(PropertyAttributes::Configurable),
        )
    };
    let members = [
        named("basename")?.with_getter(basename_c_callback).with_setter(set_basename_c_callback),
        named("stem")?.with_getter(stem_c_callback).with_setter(set_stem_c_callback),
        named("extname")?.with_getter(extname_c_callback).with_setter(set_extname_c_callback),
        named("dirname")?.with_getter(dirname_c_callback).with_setter(set_dirname_c_callback),
        named("size")?.with_getter(size_c_callback),
    ];
    env.define_class("File", construct_c_callback, &members)
}

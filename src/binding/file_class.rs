//! The base class of `File`. It wraps nothing: an instance's state is its own JS fields, so it
//! costs no native memory and no finalizer, and `console.log` and `structuredClone` see it.

use napi::bindgen_prelude::*;
use napi::{Property, PropertyAttributes};
use napi_derive::napi;

use super::error::OrThrow;
use super::location::absolute;
use crate::error::Error as Fault;
use crate::file::{self, Part};
use crate::path::Style;

fn type_error<T>(env: &Env, message: String) -> Result<T> {
    Err(Fault::Argument(message)).or_throw(env)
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

fn from_cwd(env: &Env, this: &This, path: &str) -> Result<String> {
    absolute(&field(env, this, "cwd")?.unwrap_or_default(), path).or_throw(env)
}

#[napi(no_export, skip_typescript, catch_unwind)]
fn absolute_path(env: &Env, this: This) -> Result<Either<String, Undefined>> {
    path_of(env, &this)?.map(|path| from_cwd(env, &this, &path)).transpose().map(or_undefined)
}

fn relative_of(env: &Env, this: &This) -> Result<Option<String>> {
    let Some(path) = path_of(env, this)? else { return Ok(None) };
    let root = from_cwd(env, this, &field(env, this, "root")?.unwrap_or_default())?;
    let relative = Style::NATIVE.relative(root.as_bytes(), from_cwd(env, this, &path)?.as_bytes());
    Ok(Some(String::from_utf8_lossy(&relative).into()))
}

#[napi(no_export, skip_typescript, catch_unwind)]
fn relative(env: &Env, this: This) -> Result<Either<String, Undefined>> {
    relative_of(env, &this).map(or_undefined)
}

#[napi(no_export, skip_typescript, catch_unwind)]
fn rebase(env: &Env, mut this: This, folder: Unknown) -> Result<()> {
    let Some(folder) = text(env, folder, "dir")? else {
        return type_error(env, "`dir` must be a string".into());
    };
    let Some(relative) = relative_of(env, &this)? else {
        return Err(Fault::PathPart("Rebasing requires `path` to be set too".into())).or_throw(env);
    };
    let path = file::rebase(&folder, &relative, Style::NATIVE).or_throw(env)?;
    let root = if folder.is_empty() { "." } else { &folder };
    this.set_named_property("root", root)?;
    // Node-API assigns as sloppy mode does, where a frozen object says nothing.
    if field(env, &this, "root")?.as_deref() != Some(root) {
        return type_error(env, "Cannot rebase a frozen File".into());
    }
    this.set_named_property("path", path)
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
        named("absolutePath")?.with_getter(absolute_path_c_callback),
        named("relative")?.with_getter(relative_c_callback),
        named("size")?.with_getter(size_c_callback),
    ];
    let class = env.define_class("File", construct_c_callback, &members)?;
    // A method that is defined with the class refuses a `this` that its constructor did not make.
    let method = PropertyAttributes::Configurable | PropertyAttributes::Writable;
    let rebase = named("rebase")?.with_method(rebase_c_callback).with_property_attributes(method);
    class.get_named_property::<Object>("prototype")?.define_properties(&[rebase])?;
    Ok(class)
}

//! Our errors as real JS errors.

use napi::bindgen_prelude::*;

use crate::errno::SystemCode;
use crate::error::Error as EngineError;

pub fn to_js<'env>(env: &'env Env, cause: &EngineError) -> Result<Object<'env>> {
    let class = match cause {
        EngineError::Argument(_) | EngineError::Misplaced { .. } => "TypeError",
        EngineError::TooLarge { .. }
        | EngineError::LimitExceeded { .. }
        | EngineError::TooManyRoutes { .. } => "RangeError",
        _ => "Error",
    };
    let class: Function<String> = env.get_global()?.get_named_property(class)?;
    let mut error = class.new_instance(cause.to_string())?.coerce_to_object()?;
    error.set("code", cause.code())?;
    match cause {
        EngineError::Io { source, syscall, .. } => {
            error.set("errno", SystemCode::of(source).errno)?;
            error.set("syscall", *syscall)?;
        }
        EngineError::InvalidPattern { pattern, .. }
        | EngineError::LimitExceeded { pattern, .. } => error.set("pattern", pattern)?,
        EngineError::NoWatch { source, .. } => {
            error.set("errno", SystemCode::of(source).errno)?;
            error.set("syscall", "watch")?;
        }
        EngineError::SnapshotInUse { .. } => {
            error.set("errno", SystemCode::of(&std::io::ErrorKind::ResourceBusy.into()).errno)?;
            error.set("syscall", "flock")?;
        }
        EngineError::NoMatch { patterns, .. } => error.set("patterns", patterns.clone())?,
        _ => {}
    }
    if let Some(path) = cause.path() {
        error.set("path", &*String::from_utf8_lossy(path))?;
    }
    Ok(error)
}

pub fn all_to_js<'env>(env: &'env Env, causes: &[EngineError]) -> Result<Vec<Object<'env>>> {
    causes.iter().map(|cause| to_js(env, cause)).collect()
}

pub trait OrThrow<T> {
    fn or_throw(self, env: &Env) -> Result<T>;
}

impl<T> OrThrow<T> for crate::error::Result<T> {
    fn or_throw(self, env: &Env) -> Result<T> {
        self.or_else(|cause| Err(to_js(env, &cause)?.to_unknown().into()))
    }
}

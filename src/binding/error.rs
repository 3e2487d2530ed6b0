//! Our errors as real JS errors.

use napi::bindgen_prelude::*;

use crate::errno::SystemCode;
use crate::error::Error as Fault;

pub fn to_js<'env>(env: &'env Env, fault: &Fault) -> Result<Object<'env>> {
    let class = match fault {
        Fault::Argument(_) => "TypeError",
        Fault::TooLarge { .. } | Fault::LimitExceeded { .. } | Fault::TooManyRoutes { .. } => {
            "RangeError"
        }
        _ => "Error",
    };
    let class: Function<String> = env.get_global()?.get_named_property(class)?;
    let mut error = class.new_instance(fault.to_string())?.coerce_to_object()?;
    error.set("code", fault.code())?;
    match fault {
        Fault::Io { source, syscall, .. } => {
            error.set("errno", SystemCode::of(source).errno)?;
            error.set("syscall", *syscall)?;
        }
        Fault::InvalidPattern { pattern, .. } | Fault::LimitExceeded { pattern, .. } => {
            error.set("pattern", pattern)?
        }
        Fault::NoWatch { source, .. } => {
            error.set("errno", SystemCode::of(source).errno)?;
            error.set("syscall", "watch")?;
        }
        Fault::NoMatch { patterns, .. } => error.set("patterns", patterns.clone())?,
        _ => {}
    }
    if let Some(path) = fault.path() {
        error.set("path", &*String::from_utf8_lossy(path))?;
    }
    Ok(error)
}

pub fn all_to_js<'env>(env: &'env Env, faults: &[Fault]) -> Result<Vec<Object<'env>>> {
    faults.iter().map(|fault| to_js(env, fault)).collect()
}

pub trait OrThrow<T> {
    fn or_throw(self, env: &Env) -> Result<T>;
}

impl<T> OrThrow<T> for crate::error::Result<T> {
    fn or_throw(self, env: &Env) -> Result<T> {
        self.or_else(|fault| Err(to_js(env, &fault)?.to_unknown().into()))
    }
}

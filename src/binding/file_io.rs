//! Reading, writing and removing one file, each sync or async.

use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::batch::batch_to_js;
use super::error::OrThrow;
use super::options::{Location, ReadConfig, encoding};
use super::task::perform;
use crate::file::{self, Body, Origin, Save, Sidecar, WriteOptions};
use crate::read::Batch;

/// With neither text nor bytes, the file is copied from where it was found.
#[napi(object, object_to_js = false)]
pub struct Payload {
    pub target: Location,
    pub text: Option<String>,
    pub is_well_formed: bool,
    pub bytes: Option<Uint8Array>,
    pub source: Option<Location>,
    pub encoding: Option<String>,
    pub bom: Option<String>,
    pub is_lossy: bool,
    pub is_chosen: bool,
}

#[napi(object, object_to_js = false)]
pub struct Sidecars {
    pub map: Option<Uint8Array>,
    pub min: Option<Uint8Array>,
    pub min_map: Option<Uint8Array>,
}

#[napi(object, object_to_js = false)]
pub struct WriteConfig {
    pub atomic: bool,
    pub fsync: bool,
    pub mode: Option<u32>,
    pub if_changed: bool,
}

impl Payload {
    /// Bytes are copied: JS may change or transfer its own while another thread writes.
    fn into_parts(self) -> crate::error::Result<(Vec<u8>, Body, Origin)> {
        let body = match (self.text, self.bytes) {
            (Some(text), _) => Body::Text { text, is_well_formed: self.is_well_formed },
            (_, Some(bytes)) => Body::Bytes(bytes.to_vec()),
            _ => Body::Copy,
        };
        let origin = Origin {
            path: self.source.as_ref().map(Location::to_bytes).transpose()?,
            encoding: self.encoding.as_deref().map(encoding).transpose()?,
            bom: self.bom.as_deref().map(encoding).transpose()?,
            is_lossy: self.is_lossy,
            is_chosen: self.is_chosen,
        };
        Ok((self.target.to_bytes()?, body, origin))
    }
}

impl Sidecars {
    fn into_list(self) -> impl Iterator<Item = (Sidecar, Vec<u8>)> {
        let all =
            [(Sidecar::Map, self.map), (Sidecar::Min, self.min), (Sidecar::MinMap, self.min_map)];
        all.into_iter().filter_map(|(sidecar, bytes)| Some((sidecar, bytes?.to_vec())))
    }
}

fn fingerprints(env: &Env, changed: Vec<u64>) -> Result<napi_value> {
    Ok(Array::from_vec(env, changed.into_iter().map(|fingerprint| fingerprint as f64).collect())?
        .raw())
}

#[napi(catch_unwind)]
pub fn load(env: &Env, source: Location, config: ReadConfig, is_async: bool) -> Result<napi_value> {
    let (path, options) = (source.to_bytes().or_throw(env)?, config.to_options().or_throw(env)?);
    let work = move || Ok(Batch::of_one(&path, &options));
    perform(env, is_async, work, move |env, batch| Ok(batch_to_js(env, batch, is_async)?.raw()))
}

#[napi(catch_unwind)]
pub fn save(
    env: &Env,
    payload: Payload,
    sidecars: Sidecars,
    config: WriteConfig,
    is_async: bool,
) -> Result<napi_value> {
    let (path, body, origin) = payload.into_parts().or_throw(env)?;
    let options = WriteOptions {
        is_atomic: config.atomic,
        syncs: config.fsync,
        mode: config.mode,
        only_if_changed: config.if_changed,
    };
    let save = Save { path, body, origin, sidecars: sidecars.into_list().collect(), options };
    perform(env, is_async, move || save.run(), fingerprints)
}

#[napi(catch_unwind)]
pub fn append(env: &Env, payload: Payload, is_async: bool) -> Result<napi_value> {
    let (path, body, origin) = payload.into_parts().or_throw(env)?;
    perform(env, is_async, move || file::append(&path, &body, &origin), fingerprints)
}

#[napi(catch_unwind)]
pub fn remove(
    env: &Env,
    target: Location,
    sidecars: Sidecars,
    is_async: bool,
) -> Result<napi_value> {
    let path = target.to_bytes().or_throw(env)?;
    let sidecars: Vec<_> = sidecars.into_list().map(|(sidecar, _)| sidecar).collect();
    perform(env, is_async, move || file::remove(&path, &sidecars), fingerprints)
}

#[napi(catch_unwind)]
pub fn prepare_stream(env: &Env, target: Location) -> Result<napi_value> {
    fingerprints(env, target.to_bytes().and_then(|path| file::prepare_stream(&path)).or_throw(env)?)
}

#[napi(catch_unwind)]
pub fn path_on_disk(env: &Env, location: Location) -> Result<BufferSlice<'_>> {
    BufferSlice::copy_from(env, location.to_bytes().or_throw(env)?)
}

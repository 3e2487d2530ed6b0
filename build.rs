fn main() {
    napi_build::setup();
    // Cargo compares modification times, so a checkout that shares its target directory would take
    // another checkout's newer build for its own. scripts/build/addon.mjs sets this to tell them apart.
    println!("cargo::rerun-if-env-changed=GLOB_READER_CHECKOUT");
}

//! A path, then the lines of an ignore file: the `ignore` crate takes each rule that we translate.
#![no_main]

use glob_reader::ignore::RuleList;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (path, lines) = data.split_at(data.iter().position(|&byte| byte == b'\n').unwrap_or(0));
    let rules = RuleList::from_file(lines).expect("a short rule passes no limit");
    rules.decide(path);
    rules.check_ignore(path);
});

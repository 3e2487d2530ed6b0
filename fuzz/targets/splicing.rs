//! Front matter and edits of its data, under any options: they are refused, or give text that reads
//! back as edited.
#![no_main]

use glob_reader::matter::{self, Dialect, Edit, State};
use glob_reader::text::Encoding;
use serde_json::{Value, json};

const DELIMITERS: [(&str, &str); 4] =
    [("---", "---"), ("+++", "+++"), ("---json", "---"), ("---yaml", "...")];

/// A Date is an object with only this key, which holds its milliseconds.
const DATE: &str = "\0date";

fn data_of(head: &str, dialect: Dialect) -> Option<Value> {
    let found = matter::read(head.as_bytes(), Encoding::Utf8, dialect);
    let State::Valid(json) = found.filter(|found| found.end() == head.len())?.state else {
        return None;
    };
    let mut value = serde_json::from_str(&json.text).ok().filter(|_| !json.is_tagged)?;
    if let Some(paths) = json.date_paths.strip_suffix(',') {
        let mut paths = serde_json::from_str(&format!("[{paths}]")).expect("valid JSON");
        mark_dates(&mut value, &mut paths);
    }
    Some(value)
}

/// As js/file/entries.ts does.
fn mark_dates(value: &mut Value, paths: &mut Vec<Value>) {
    let children = paths.pop().and_then(|it| it.as_u64()).expect("a count");
    if children == 0 {
        *value = json!({ DATE: value.as_i64().expect("the path leads to a time") });
    }
    for _ in 0..children {
        match paths.pop().expect("a key") {
            Value::String(key) => mark_dates(&mut value[key], paths),
            index => mark_dates(&mut value[index.as_u64().expect("an index") as usize], paths),
        }
    }
}

/// As js/file/matter/describe.ts does. serde_json sorts the keys, so `reorder` has work to do.
fn describe(value: &Value) -> Vec<String> {
    match value {
        Value::Null => vec!["0".into()],
        Value::Bool(value) => vec![format!("b{value}")],
        Value::Number(number) => vec![format!("n{}", number.as_f64().unwrap_or_default())],
        Value::String(text) => vec![format!("s{text}")],
        Value::Array(items) => [format!("[{}", items.len())]
            .into_iter()
            .chain(items.iter().flat_map(describe))
            .collect(),
        Value::Object(map) => match map.get(DATE).and_then(Value::as_i64) {
            Some(time) => vec![format!("d{}", matter::iso_text(time))],
            None => {
                let entries = map
                    .iter()
                    .flat_map(|(key, value)| [vec![key.clone()], describe(value)].concat());
                [format!("{{{}", map.len())].into_iter().chain(entries).collect()
            }
        },
    }
}

fn change(
    value: &mut Value,
    choices: &mut impl Iterator<Item = usize>,
    fresh: &[Value],
) -> Option<()> {
    let (action, place) = (choices.next()?, choices.next()?);
    let (new, text) = (fresh[action / 8 % fresh.len()].clone(), fresh[0].as_str()?);
    match (value, action % 8) {
        (value, _) if value.get(DATE).is_some() => *value = new,
        (Value::Array(items), 0) => items.insert(place % (items.len() + 1), new),
        (Value::Array(items), 1) => drop(items.remove(place.checked_rem(items.len())?)),
        (Value::Array(items), 2) => items.reverse(),
        (Value::Array(items), 4..) => change(items.iter_mut().nth(place % 3)?, choices, fresh)?,
        (Value::Object(map), 0) => drop(map.insert(text.into(), new)),
        (Value::Object(map), action @ 1..=3) => {
            let old = map.remove(&map.keys().nth(place % 3)?.clone())?;
            match action {
                2 => drop(map.insert(text.into(), old)),
                3 => drop(map.insert(text.into(), json!({ "moved": old }))),
                _ => {}
            }
        }
        (Value::Object(map), 4..) => change(map.values_mut().nth(place % 3)?, choices, fresh)?,
        (Value::String(old), 4..) => *old = old.replacen(old.split(' ').nth(place % 5)?, text, 1),
        (value, _) => *value = new,
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((choices, rest)) = data.split_at_checked(12) else { return };
    let rest = String::from_utf8_lossy(rest);
    let (text, inside) = rest.split_once('$').unwrap_or(("new", &rest));
    let (open, close) = DELIMITERS[usize::from(choices[0]) % DELIMITERS.len()];
    let [dates, merge_keys, reorder] = [4, 8, 16].map(|bit| choices[0] & bit != 0);
    let dialect = Dialect { is_markdown: true, dates, merge_keys };
    let head = format!("{open}\n{inside}\n{close}\n");
    matter::places(&head, dialect);
    let Some(before) = data_of(&head, dialect).filter(|_| text != DATE) else { return };
    let mut fresh = vec![
        json!(text),
        json!(1),
        json!([]),
        json!([text, { text: true }]),
        json!({ "k": [text] }),
    ];
    if dates && open != "---json" {
        fresh.push(json!({ DATE: i64::from(choices[1]) * 43_200_000 }));
    }
    let (mut after, mut choices) =
        (before.clone(), choices[1..].iter().map(|&byte| usize::from(byte)));
    while change(&mut after, &mut choices, &fresh).is_some() {}
    let edit = Edit { before: describe(&before), after: describe(&after), reorder };
    if let Ok(edited) = matter::edit(&head, &edit, dialect) {
        assert!(before != after || reorder || edited == head);
        assert!(edited.starts_with(open) && edited.ends_with(&format!("{close}\n")));
        // A number too large for serde_json has no data here.
        assert!(
            data_of(&edited, dialect).is_none_or(|found| describe(&found) == describe(&after)),
            "{edited:?}"
        );
    }
});

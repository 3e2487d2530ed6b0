//! Front matter and edits of its data: they are refused, or give text that reads back as edited.
#![no_main]

use glob_reader::matter::{self, Edit, State};
use glob_reader::text::Encoding;
use serde_json::{Value, json};

const DELIMITERS: [(&str, &str); 4] =
    [("---", "---"), ("+++", "+++"), ("---json", "---"), ("---yaml", "...")];

fn data_of(head: &str) -> Option<Value> {
    match matter::read(head.as_bytes(), Encoding::Utf8, true)
        .filter(|found| found.end() == head.len())?
        .state
    {
        State::Valid(json) if !json.is_tagged => serde_json::from_str(&json.text).ok(),
        _ => None,
    }
}

/// As js/file/matter/describe.ts does.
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
        Value::Object(map) => {
            let entries =
                map.iter().flat_map(|(key, value)| [vec![key.clone()], describe(value)].concat());
            [format!("{{{}", map.len())].into_iter().chain(entries).collect()
        }
    }
}

fn change(value: &mut Value, choices: &mut impl Iterator<Item = usize>, text: &str) -> Option<()> {
    let (action, place) = (choices.next()?, choices.next()?);
    let fresh =
        [json!(text), json!(1), json!([]), json!([text, { text: true }]), json!({ "k": [text] })];
    let fresh = fresh[action / 8 % fresh.len()].clone();
    match (value, action % 8) {
        (Value::Array(items), 0) => items.insert(place % (items.len() + 1), fresh),
        (Value::Array(items), 1) => drop(items.remove(place.checked_rem(items.len())?)),
        (Value::Array(items), 2) => items.reverse(),
        (Value::Array(items), 4..) => change(items.iter_mut().nth(place % 3)?, choices, text)?,
        (Value::Object(map), 0) => drop(map.insert(text.into(), fresh)),
        (Value::Object(map), 1) => drop(map.remove(&map.keys().nth(place % 3)?.clone())),
        (Value::Object(map), 4..) => change(map.values_mut().nth(place % 3)?, choices, text)?,
        (value, _) => *value = fresh,
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((choices, rest)) = data.split_at_checked(12) else { return };
    let rest = String::from_utf8_lossy(rest);
    let (text, inside) = rest.split_once('$').unwrap_or(("new", &rest));
    let (open, close) = DELIMITERS[usize::from(choices[0]) % DELIMITERS.len()];
    let head = format!("{open}\n{inside}\n{close}\n");
    matter::places(&head);
    let Some(before) = data_of(&head) else { return };
    let (mut after, mut choices) =
        (before.clone(), choices[1..].iter().map(|&byte| usize::from(byte)));
    while change(&mut after, &mut choices, text).is_some() {}
    let edit = Edit { before: describe(&before), after: describe(&after) };
    if let Ok(edited) = matter::edit(&head, &edit) {
        assert!(before != after || edited == head);
        assert!(edited.starts_with(open) && edited.ends_with(&format!("{close}\n")));
        // A number too large for serde_json has no data here.
        assert!(
            data_of(&edited).is_none_or(|found| describe(&found) == describe(&after)),
            "{edited:?}"
        );
    }
});

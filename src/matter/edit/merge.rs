//! Applies the edits of `data.matter` to the front matter's own data, before it is spliced. A schema
//! may have added defaults or dropped keys, and those differences must not be written.

use std::collections::HashSet;
use std::ptr::from_ref;

use rustc_hash::FxHashMap;

use super::align::{Origin, align};
use super::pairing::find_moves;
use crate::matter::data::value::Value;
use crate::matter::errors::{Refusal, Within};

/// For values of `data.matter`, by their addresses: what the front matter has for them.
type Owns<'a> = FxHashMap<*const Value, &'a Value>;

/// For moved values, by their addresses: what the front matter has for them, and what the schema made of that.
type Moved<'a> = FxHashMap<*const Value, (&'a Value, &'a Value)>;

/// Makes in `own` the changes that lead from `before` to `after`.
pub fn merge(own: &Value, before: &Value, after: &Value) -> Result<Value, Refusal> {
    // A value that moves to another key goes there as the front matter has it, not as the schema made it.
    let (mut owns, mut moved) = (Owns::default(), Moved::default());
    if own != before {
        find_owns(own, before, &mut owns);
        let moves = find_moves(before, after).into_iter();
        moved.extend(
            moves.filter_map(|it| {
                Some((from_ref(it.to), (*owns.get(&from_ref(it.from))?, it.from)))
            }),
        );
    }
    merge_value(Some(own), before, after, &moved)
}

fn find_owns<'a>(own: &'a Value, made: &Value, owns: &mut Owns<'a>) {
    owns.insert(made, own);
    if matches!((own, made), (Value::List(own), Value::List(made)) if !is_item_by_item(own, made)) {
        return;
    }
    for (at, (key, made)) in made.children().into_iter().enumerate() {
        if let Some(own) = own.child(key, at) {
            find_owns(own, made, owns);
        }
    }
}

fn new_value(value: &Value, moved: &Moved) -> Value {
    let origin = moved.get(&from_ref(value));
    match (
        origin.and_then(|&(own, before)| merge_value(Some(own), before, value, moved).ok()),
        value,
    ) {
        (Some(merged), _) => merged,
        (None, Value::List(items)) => {
            Value::List(items.iter().map(|it| new_value(it, moved)).collect())
        }
        (None, Value::Map(map)) => {
            Value::Map(map.iter().map(|(key, it)| (key.clone(), new_value(it, moved))).collect())
        }
        (None, _) => value.clone(),
    }
}

/// `own` is `None` for a schema's default.
fn merge_value(
    own: Option<&Value>,
    before: &Value,
    after: &Value,
    moved: &Moved,
) -> Result<Value, Refusal> {
    if let Some(own) = own.filter(|_| before == after) {
        return Ok(own.clone());
    }
    let empty = Value::empty();
    match (own.filter(|own| **own != Value::Null).unwrap_or(&empty), before, after) {
        (Value::Map(own), Value::Map(before), Value::Map(after)) => {
            let mut merged = own.clone();
            merged.retain(|key, _| after.contains_key(key) || !before.contains_key(key));
            for (key, value) in after {
                let edited = match before.get(key) {
                    Some(old) if old == value => continue,
                    Some(old) => merge_value(own.get(key), old, value, moved).within(key)?,
                    None => new_value(value, moved),
                };
                merged.insert(key.clone(), edited);
            }
            Ok(Value::Map(merged))
        }
        (Value::List(own), Value::List(before), Value::List(after))
            if is_item_by_item(own, before) =>
        {
            let merge_item = |origin: Origin, item: &Value| {
                let Some(from) = origin.place() else { return Ok(new_value(item, moved)) };
                if before.len() != after.len() && is_ambiguous(&own[from], &before[from], item) {
                    return Err(Refusal::new(
                        "is either an edited item or a new one, and the old one has keys that the schema dropped; write the edit and the change of the list one after the other",
                    ));
                }
                merge_value(Some(&own[from]), &before[from], item, moved)
            };
            let items = align(before, after).into_iter().zip(after).enumerate();
            let items = items.map(|(at, (origin, item))| merge_item(origin, item).within(at));
            items.collect::<Result<_, _>>().map(Value::List)
        }
        (own, Value::Map(_), Value::Map(_)) | (own, Value::List(_), Value::List(_))
            if !std::ptr::eq(own, &empty) =>
        {
            Err(Refusal::new(
                "was reshaped by the schema, so an edit inside it has no place in the front matter; read the file without the schema to edit it",
            ))
        }
        _ => Ok(new_value(after, moved)),
    }
}

/// Whether the schema has made each item of `made` from the one at the same index. A value that one
/// item has lost and another has gained shows that it has reordered them.
fn is_item_by_item(own: &[Value], made: &[Value]) -> bool {
    let (mut lost, mut gained) = (HashSet::new(), HashSet::new());
    for (own, made) in own.iter().zip(made) {
        let [own, made]: [HashSet<_>; 2] = [own, made].map(|item| item.fingerprints().collect());
        lost.extend(own.difference(&made).cloned());
        gained.extend(made.difference(&own).cloned());
    }
    own.len() == made.len() && lost.is_disjoint(&gained)
}

/// Whether keys that the user cannot see would go to an item that has nothing left of the old one.
fn is_ambiguous(own: &Value, before: &Value, after: &Value) -> bool {
    let (Value::Map(own), Value::Map(before), Value::Map(after)) = (own, before, after) else {
        return false;
    };
    own.keys().any(|key| !before.contains_key(key))
        && before != after
        && before.iter().all(|(key, value)| after.get(key) != Some(value))
}

//! The order of keys, which only the option `reorder` looks at.

use indexmap::IndexMap;

use crate::matter::data::value::Value;

/// A JS object lists such keys first and rising, whatever order they were given in.
fn array_index(key: &str) -> Option<u32> {
    key.parse().ok().filter(|index: &u32| *index < u32::MAX && index.to_string() == key)
}

/// Whether the text's keys are in the wanted order, as far as a JS object can tell.
pub fn has_order_of(text: &IndexMap<String, Value>, wanted: &IndexMap<String, Value>) -> bool {
    let mut keys: Vec<_> = text.keys().collect();
    keys.sort_by_cached_key(|key| array_index(key).unwrap_or(u32::MAX));
    text.keys().eq(wanted.keys()) || keys.into_iter().eq(wanted.keys())
}

/// The same at every depth, for two equal values.
pub fn is_ordered_throughout(text: &Value, wanted: &Value) -> bool {
    match (text, wanted) {
        (Value::Map(text), Value::Map(wanted)) => {
            let is_ordered = |(key, value)| {
                wanted.get::<String>(key).is_none_or(|it| is_ordered_throughout(value, it))
            };
            has_order_of(text, wanted) && text.iter().all(is_ordered)
        }
        (Value::List(text), Value::List(wanted)) => {
            text.iter().zip(wanted).all(|(text, wanted)| is_ordered_throughout(text, wanted))
        }
        _ => true,
    }
}

/// Gives `value` the order of `model`. A key that the schema has dropped follows the key above it.
pub fn order_like(value: &mut Value, model: &Value) {
    match (value, model) {
        (Value::Map(map), Value::Map(model)) => {
            let mut above = None;
            let mut ranked: Vec<_> = map
                .drain(..)
                .map(|(key, mut child)| {
                    if let Some((rank, _, model)) = model.get_full(&key) {
                        above = Some(rank);
                        order_like(&mut child, model);
                    }
                    (above, key, child)
                })
                .collect();
            ranked.sort_by_key(|(rank, ..)| *rank);
            map.extend(ranked.into_iter().map(|(_, key, child)| (key, child)));
        }
        (Value::List(items), Value::List(models)) if items.len() == models.len() => {
            items.iter_mut().zip(models).for_each(|(item, model)| order_like(item, model))
        }
        _ => {}
    }
}

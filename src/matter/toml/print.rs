//! Writes new keys and tables in TOML. One whose value has moved here keeps its text and comments.

use super::lines::{Lines, is_inline};
use super::notation::Toml;
use crate::matter::data::value::Value;
use crate::matter::edit::flow::{Flow, Notation};
use crate::matter::edit::job::Job;
use crate::matter::edit::layout::{Shape, next_line};
use crate::matter::errors::{Refusal, Within};

pub struct Printer<'a> {
    pub job: &'a Job<'a>,
    pub flow: Flow<'a, Toml<'a>>,
    pub lines: Lines<'a>,
}

impl Printer<'_> {
    /// Whether it is written as `[table]` or `[[tables]]`, and not after a `=`.
    pub fn needs_header(&self, value: &Value) -> bool {
        let source = self.job.moves.source_of(value).map(|it| &it.entry().value);
        match (source, value) {
            (Some(layout), _) => !is_inline(layout),
            (None, Value::Map(map)) => !map.is_empty(),
            (None, Value::List(items)) => {
                !items.is_empty() && items.iter().all(|item| matches!(item, Value::Map(_)))
            }
            (None, _) => false,
        }
    }

    /// What a string after a `=` is written like, if it has several lines.
    pub fn like_for(value: &Value) -> Option<&'static str> {
        value.as_lines().map(|_| "\"\"\"\n")
    }

    /// `line` with its line break, and with the comments that the moved `value` had above and after it.
    fn with_comments(&self, line: &str, value: &Value) -> String {
        let Job { text, moves, line_end, .. } = self.job;
        let source = moves.source_of(value);
        let source = source.filter(|it| it.is_removed && !is_inline(it.parent));
        let Some((entry, own)) =
            source.and_then(|it| Some((it.entry(), self.lines.own(it.entry())?)))
        else {
            return [line, line_end].concat();
        };
        moves.carry(entry);
        let end = entry.value.range.end;
        [
            &text[self.lines.with_comments(own.start)..own.start],
            line,
            &text[end..next_line(text, end)],
        ]
        .concat()
    }

    pub fn pair(&self, lead: &str, key: &str, value: &Value) -> Result<String, Refusal> {
        let text = self.flow.print(value, Self::like_for(value).unwrap_or_default()).within(key)?;
        Ok(self
            .with_comments(&[lead, &self.flow.notation.key(key, ""), " = ", &text].concat(), value))
    }

    /// Each of its headers has a blank line above it. `parent` is the keys before its own, with a dot after each.
    pub fn tables(&self, parent: &str, key: &str, value: &Value) -> Result<String, Refusal> {
        let (path, line_end) =
            ([parent, &self.flow.notation.key(key, "")].concat(), self.job.line_end);
        let table = |header: &str, table| {
            Ok::<_, Refusal>(
                [line_end, &self.table(header, "", &format!("{path}."), table)?].concat(),
            )
        };
        let has_header = self
            .job
            .moves
            .source_of(value)
            .is_some_and(|it| it.entry().value.shape == Shape::Section);
        match value {
            Value::List(items) => {
                let header = format!("[[{path}]]");
                items.iter().enumerate().map(|(at, item)| table(&header, item).within(at)).collect()
            }
            Value::Map(map)
                if !has_header && map.values().all(|child| self.needs_header(child)) =>
            {
                map.iter()
                    .map(|(key, child)| self.tables(&format!("{path}."), key, child))
                    .collect()
            }
            _ => table(&format!("[{path}]"), value),
        }
        .within(key)
    }

    /// `path` is the table's keys, with a dot after each.
    pub fn table(
        &self,
        header: &str,
        indent: &str,
        path: &str,
        table: &Value,
    ) -> Result<String, Refusal> {
        let (mut pairs, mut tables) = (self.with_comments(header, table), String::new());
        for (key, child) in table.children() {
            let key = key.unwrap_or_default();
            match self.needs_header(child) {
                true => tables += &self.tables(path, key, child)?,
                false => pairs += &self.pair(indent, key, child)?,
            }
        }
        Ok(pairs + &tables)
    }
}

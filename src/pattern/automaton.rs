//! Matches a `Wildcard` that has groups. It follows all branches at once and never backtracks, so the
//! time is linear in the name, or polynomial with `!(…)`.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::class::Class;
use super::fold::first_char;
use super::token::{Group, GroupKind, Token};

#[derive(Clone, Debug)]
pub struct Automaton {
    steps: Box<[Step]>,
    start: usize,
}

/// Each step names the steps that follow it.
#[derive(Clone, Debug)]
enum Step {
    Accept,
    Char(char, usize),
    Any(usize),
    Class(Box<Class>, usize),
    Star(usize),
    Fork(Vec<usize>),
    /// Goes on at every position where the automaton that starts at `inner` does not accept.
    Not {
        inner: usize,
        next: usize,
    },
}

/// A set of positions in the name.
type Positions = SmallVec<[u64; 2]>;

fn has(positions: &Positions, position: usize) -> bool {
    positions[position / 64] >> (position % 64) & 1 == 1
}

impl Automaton {
    pub fn new(tokens: &[Token]) -> Self {
        let mut steps = vec![Step::Accept];
        let start = compile(tokens, 0, &mut steps);
        Self { steps: steps.into(), start }
    }

    pub fn matches(&self, mut name: &[u8], is_hidden: bool) -> bool {
        let mut chars = SmallVec::<[char; 64]>::new();
        while let Some((char, len)) = first_char(name) {
            chars.push(char);
            name = &name[len..];
        }
        let mut search = Search {
            steps: &self.steps,
            chars: &chars,
            is_hidden,
            seen: smallvec![0; self.steps.len()],
            round: 0,
            known: FxHashMap::default(),
        };
        has(&search.accepted_ends(self.start, 0, false), chars.len())
    }
}

fn add(step: Step, steps: &mut Vec<Step>) -> usize {
    steps.push(step);
    steps.len() - 1
}

/// Builds from the end, and returns the first step.
fn compile(tokens: &[Token], next: usize, steps: &mut Vec<Step>) -> usize {
    tokens.iter().rev().fold(next, |next, token| match token {
        Token::Char(char) => add(Step::Char(*char, next), steps),
        Token::Any => add(Step::Any(next), steps),
        Token::Star => add(Step::Star(next), steps),
        Token::Class(class) => add(Step::Class(class.clone(), next), steps),
        Token::Group(group) => compile_group(group, next, steps),
    })
}

fn compile_group(group: &Group, next: usize, steps: &mut Vec<Step>) -> usize {
    let after_branch = match group.kind {
        GroupKind::One | GroupKind::Optional => next,
        _ => add(Step::Accept, steps),
    };
    let branches =
        group.branches.iter().map(|branch| compile(branch, after_branch, steps)).collect();
    let once = add(Step::Fork(branches), steps);
    match group.kind {
        GroupKind::One => once,
        GroupKind::Optional => add(Step::Fork(vec![once, next]), steps),
        GroupKind::Not => add(Step::Not { inner: once, next }, steps),
        GroupKind::ZeroOrMore | GroupKind::OneOrMore => {
            steps[after_branch] = Step::Fork(vec![once, next]);
            if group.kind == GroupKind::OneOrMore { once } else { after_branch }
        }
    }
}

struct Search<'a> {
    steps: &'a [Step],
    chars: &'a [char],
    is_hidden: bool,
    /// The round in which each step was last taken. A round is one position of one automaton.
    seen: SmallVec<[u64; 32]>,
    round: u64,
    /// The ends of nested negations by step and start; without it each level would multiply the time.
    known: FxHashMap<(usize, usize), Rc<Positions>>,
}

impl Search<'_> {
    fn accepted_ends(&mut self, start: usize, from: usize, is_negated: bool) -> Positions {
        let steps = self.steps;
        let nowhere: Positions = smallvec![0; self.chars.len() / 64 + 1];
        let mut ends = nowhere.clone();
        let mut live: SmallVec<[usize; 16]> = smallvec![start];
        let mut resumptions: FxHashMap<usize, Positions> = FxHashMap::default();
        for position in from..=self.chars.len() {
            if live.is_empty() && resumptions.is_empty() {
                break;
            }
            self.round += 1;
            let round = self.round;
            let char = self.chars.get(position).copied();
            let allows_wildcard = position > 0 || !self.is_hidden;
            let mut open = std::mem::take(&mut live);
            open.extend(
                resumptions
                    .iter()
                    .filter(|(_, positions)| has(positions, position))
                    .map(|(next, _)| *next),
            );
            while let Some(step) = open.pop() {
                if std::mem::replace(&mut self.seen[step], round) == round {
                    continue;
                }
                match &steps[step] {
                    Step::Accept => ends[position / 64] |= 1 << (position % 64),
                    Step::Fork(branches) => open.extend_from_slice(branches),
                    Step::Char(wanted, next) if char == Some(*wanted) => live.push(*next),
                    _ if !allows_wildcard => {}
                    Step::Any(next) => live.push(*next),
                    Step::Class(class, next) if char.is_some_and(|char| class.matches(char)) => {
                        live.push(*next)
                    }
                    Step::Star(next) => {
                        live.push(step);
                        open.push(*next);
                    }
                    Step::Not { inner, next } => {
                        let matched = self.inner_ends(*inner, position, is_negated);
                        if !has(&matched, position) {
                            open.push(*next);
                        }
                        let positions = resumptions.entry(*next).or_insert_with(|| nowhere.clone());
                        positions
                            .iter_mut()
                            .zip(matched.iter())
                            .for_each(|(word, matched)| *word |= !matched);
                    }
                    Step::Char(..) | Step::Class(..) => {}
                }
            }
        }
        ends
    }

    fn inner_ends(&mut self, inner: usize, from: usize, is_nested: bool) -> Rc<Positions> {
        if let Some(ends) = self.known.get(&(inner, from)) {
            return ends.clone();
        }
        let ends = Rc::new(self.accepted_ends(inner, from, true));
        if is_nested {
            self.known.insert((inner, from), ends.clone());
        }
        ends
    }
}

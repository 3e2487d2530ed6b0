//! Compiled matchers, filters and rules, which JS holds by number. Finalizers would not do: Node runs them
//! only between turns of the event loop, so a sync loop would pile them up. So the ones that were
//! used longest ago are dropped, and JS compiles one again if it still wants it.

use rustc_hash::FxHashMap;

const FIRST_BUDGET: usize = 8 << 20;

pub struct Kept<T> {
    /// Each with its weight, and the turn at which it was last used.
    items: FxHashMap<i64, (T, usize, i64)>,
    turn: i64,
    weight: usize,
    /// It grows by what had to be compiled again, until all that is in use fits.
    budget: usize,
}

impl<T> Default for Kept<T> {
    fn default() -> Self {
        Self { items: FxHashMap::default(), turn: 0, weight: 0, budget: FIRST_BUDGET }
    }
}

impl<T> Kept<T> {
    #[inline]
    pub fn get(&mut self, id: i64) -> Option<&T> {
        self.turn += 1;
        let (item, _, turn) = self.items.get_mut(&id)?;
        *turn = self.turn;
        Some(item)
    }

    /// For an item that grows as it is used.
    #[inline]
    pub fn change<R>(
        &mut self,
        id: i64,
        weigh: impl Fn(&T) -> usize,
        work: impl FnOnce(&mut T) -> R,
    ) -> Option<R> {
        self.turn += 1;
        let (item, weight, turn) = self.items.get_mut(&id)?;
        let result = work(item);
        self.weight -= *weight;
        (*weight, *turn) = (weigh(item), self.turn);
        self.weight += *weight;
        Some(result)
    }

    pub fn take(&mut self, id: i64) -> Option<T> {
        let (item, weight, _) = self.items.remove(&id)?;
        self.weight -= weight;
        Some(item)
    }

    pub fn add(&mut self, item: T, weight: usize, was_dropped: bool) -> i64 {
        self.budget += if was_dropped { 2 * weight } else { 0 };
        if self.weight > self.budget {
            let mut ids: Vec<_> =
                self.items.iter().map(|(id, (_, _, turn))| (*turn, *id)).collect();
            ids.sort_unstable();
            for (_, id) in ids {
                if self.weight > self.budget / 2 {
                    self.take(id);
                }
            }
        }
        self.turn += 1;
        self.weight += weight;
        self.items.insert(self.turn, (item, weight, self.turn));
        self.turn
    }
}

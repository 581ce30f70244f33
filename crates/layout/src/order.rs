//! Puts things after those they depend on, in linear time and without recursion.

/// Who depends on whom, among things numbered from zero.
#[derive(Default)]
pub(crate) struct Graph {
    /// Where the dependencies of each thing end in `needs`.
    ends: Vec<usize>,
    needs: Vec<usize>,
}

pub(crate) struct Order {
    /// Every thing once, after all that it depends on but for the link that closes a cycle.
    pub(crate) sequence: Vec<usize>,
    /// The members of cycles, no thing twice. There is one for each knot at least.
    pub(crate) cycles: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
enum Visit {
    Ahead,
    /// On the path, at this index.
    Open(usize),
    Done,
}

impl Graph {
    /// Adds the next thing.
    pub(crate) fn push(&mut self, needs: impl IntoIterator<Item = usize>) {
        self.needs.extend(needs);
        self.ends.push(self.needs.len());
    }

    fn needs(&self, thing: usize) -> std::slice::Iter<'_, usize> {
        let start = thing.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.needs[start..self.ends[thing]].iter()
    }

    pub(crate) fn order(&self) -> Order {
        let count = self.ends.len();
        let mut order = Order { sequence: Vec::with_capacity(count), cycles: Vec::new() };
        let mut visits = vec![Visit::Ahead; count];
        let mut path = Vec::new();
        // The path below this index leads through a cycle that is already reported.
        let mut reported = 0;
        for start in 0..count {
            if let Visit::Ahead = visits[start] {
                visits[start] = Visit::Open(0);
                path.push((start, self.needs(start)));
            }
            while let Some((thing, needs)) = path.last_mut() {
                let Some(&need) = needs.next() else {
                    visits[*thing] = Visit::Done;
                    order.sequence.push(*thing);
                    path.pop();
                    reported = reported.min(path.len());
                    continue;
                };
                match visits[need] {
                    Visit::Ahead => {
                        visits[need] = Visit::Open(path.len());
                        path.push((need, self.needs(need)));
                    }
                    Visit::Open(at) if at >= reported => {
                        order.cycles.push(path[at..].iter().map(|(thing, _)| *thing).collect());
                        reported = path.len();
                    }
                    Visit::Open(_) | Visit::Done => {}
                }
            }
        }
        order
    }
}

//! Compares the formulas of two documents.

use doc_model::{Aspect, Loss, Place};

use super::Difference;

#[derive(Debug)]
pub struct Formula {
    tex: String,
    display: bool,
    place: Place,
}

impl Formula {
    pub fn of(formula: doc_model::Formula<'_>, place: Place) -> Self {
        let words: Vec<&str> = formula.tex.split_whitespace().collect();
        Self { tex: words.join(" "), display: formula.display, place }
    }

    fn is_same(&self, other: &Self) -> bool {
        self.display == other.display && self.tex == other.tex
    }

    fn source(&self) -> String {
        let dollars = if self.display { "$$" } else { "$" };
        format!("{dollars}{}{dollars}", self.tex)
    }
}

/// Each formula must be found, in order. A loss excuses only as many as it counts.
pub fn compare(expected: &[Formula], found: &[Formula], losses: &[Loss]) -> Option<Difference> {
    let excusing = losses.iter().filter(|loss| loss.kind.affects(Aspect::Formulas));
    let mut excused: usize = excusing.map(|loss| loss.count).sum();
    let mut found = found.iter().peekable();
    for formula in expected {
        if found.next_if(|other| formula.is_same(other)).is_some() {
            continue;
        }
        if excused == 0 {
            return Some(Difference {
                aspect: Aspect::Formulas,
                place: formula.place,
                expected: formula.source(),
                found: found.peek().map_or("(no formula)".to_owned(), |other| other.source()),
            });
        }
        excused -= 1;
    }
    None
}

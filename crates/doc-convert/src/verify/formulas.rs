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
        Self { tex: formula.tex.to_owned(), display: formula.display, place }
    }

    fn is_same(&self, found: &Self) -> bool {
        self.display == found.display
            && (self.source() == found.source()
                || self.laid_out().is_some_and(|tex| tex == found.tex))
    }

    /// A word processor holds a formula's layout, which reads back in this spelling.
    fn laid_out(&self) -> Option<String> {
        Some(doc_math::from_office(&doc_math::to_office(self.formula())?.value))
    }

    fn formula(&self) -> doc_model::Formula<'_> {
        doc_model::Formula::new(&self.tex, self.display)
    }

    fn source(&self) -> String {
        doc_math::source(self.formula())
    }
}

/// Each formula must be found, in order. A loss excuses only as many as it counts.
pub fn compare(expected: &[Formula], found: &[Formula], losses: &[Loss]) -> Option<Difference> {
    let excusing = losses.iter().filter(|loss| loss.kind.affects(Aspect::Formulas));
    let mut excused: usize = excusing.map(|loss| loss.count).sum();
    let mut found = found.iter().peekable();
    for formula in expected {
        let shows_nothing = || formula.laid_out().is_some_and(|tex| tex.is_empty());
        if found.next_if(|other| formula.is_same(other)).is_some() || shows_nothing() {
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

//! Bounds that a user sets on the figures.

use std::str::FromStr;

use crate::Figures;

/// A bound on one figure, written like `crossings<=0`, `skin_pct>=96` or `starts==1`.
#[derive(Clone, Debug, PartialEq)]
pub struct Limit {
    figure: &'static str,
    comparison: &'static Comparison,
    bound: f64,
}

/// Why some text is not a [`Limit`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// The comparison or the number is missing.
    #[error("write a figure, one of <= >= == < >, and a number, in quotes: 'crossings<=0'")]
    Form,
    /// No figure has this name.
    #[error("there is no figure {name:?}; the figures are {}", names().collect::<Vec<_>>().join(", "))]
    Figure {
        /// The name as it was given.
        name: String,
    },
}

#[derive(Debug, PartialEq)]
struct Comparison {
    sign: &'static str,
    below: bool,
    equal: bool,
    above: bool,
}

/// Longer signs come first, so that `<=` is not taken for `<`.
static COMPARISONS: [Comparison; 6] = [
    Comparison { sign: "<=", below: true, equal: true, above: false },
    Comparison { sign: ">=", below: false, equal: true, above: true },
    Comparison { sign: "==", below: false, equal: true, above: false },
    Comparison { sign: "=", below: false, equal: true, above: false },
    Comparison { sign: "<", below: true, equal: false, above: false },
    Comparison { sign: ">", below: false, equal: false, above: true },
];

fn names() -> impl Iterator<Item = &'static str> {
    Figures::default().named().into_iter().map(|(name, _)| name)
}

impl FromStr for Limit {
    type Err = LimitError;

    fn from_str(text: &str) -> Result<Self, LimitError> {
        let split = |comparison: &'static Comparison| Some((comparison, text.split_once(comparison.sign)?));
        let (comparison, (name, bound)) = COMPARISONS.iter().find_map(split).ok_or(LimitError::Form)?;
        let name = name.trim();
        let figure = names().find(|&known| known == name).ok_or_else(|| LimitError::Figure { name: name.into() })?;
        let bound = bound.trim().parse().ok().filter(|bound: &f64| bound.is_finite()).ok_or(LimitError::Form)?;
        Ok(Self { figure, comparison, bound })
    }
}

impl Limit {
    /// A sentence on how the figures break the limit, if they do. A share of nothing breaks none.
    pub fn breach(&self, figures: &Figures) -> Option<String> {
        let Self { figure, comparison: Comparison { sign, below, equal, above }, bound } = *self;
        let value = figures.named().into_iter().find(|&(name, _)| name == figure)?.1?;
        let holds = (*below && value < bound) || (*equal && value == bound) || (*above && value > bound);
        (!holds).then(|| format!("{figure} is {value}, not {sign} {bound}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn breach(limit: &str) -> Option<String> {
        limit.parse::<Limit>().unwrap().breach(&Figures { crossings: 2, ..Figures::default() })
    }

    #[test]
    fn each_sign_compares_as_it_reads() {
        for limit in ["crossings<=2", "crossings >= 2", "crossings==2", "crossings=2", "crossings<3", "skin_pct>=96"] {
            assert_eq!(breach(limit), None, "{limit}");
        }
        assert_eq!(breach("crossings<=0").unwrap(), "crossings is 2, not <= 0");
        assert!(breach("crossings>2").is_some() && breach("crossings<2").is_some());
    }

    #[test]
    fn a_wrong_limit_says_what_is_right() {
        assert!("crosings<=0".parse::<Limit>().unwrap_err().to_string().contains("crossings, hairpins"));
        for text in ["crossings", "crossings<=", "crossings<=nan"] {
            assert!(matches!(text.parse::<Limit>(), Err(LimitError::Form)), "{text}");
        }
    }
}

//! A host with nominal enums, in the manner of Rust, that uses this crate alone.
//!
//! ```text
//! enum Colour { Red, Amber, Green }
//! enum Light { Off, Steady(Colour), Flashing(Colour, Number) }
//!
//! match light {
//!     Steady(Red) => ...
//!     Flashing(Amber, 2) => ...
//!     Steady(colour) => ...
//!     Steady(Green) => ...
//! }
//! ```

use whittle_exhaustiveness::{
    Checker, Matrix, Members, Notation, Occurrence, Reach, Shape, TooComplex, Types, Witness,
};

/// Types, variants and variables are all known by name.
type Name = &'static str;

struct Enum {
    name: Name,
    variants: &'static [(Name, &'static [Name])],
}

struct Program {
    enums: &'static [Enum],
    variables: &'static [Name],
}

const PROGRAM: Program = Program {
    enums: &[
        Enum { name: "Colour", variants: &[("Red", &[]), ("Amber", &[]), ("Green", &[])] },
        Enum {
            name: "Light",
            variants: &[("Off", &[]), ("Steady", &["Colour"]), ("Flashing", &["Colour", "Number"])],
        },
    ],
    variables: &["colour"],
};

const COLOUR: Occurrence = Occurrence(0);

impl Types for Program {
    type Ty = Name;
    type Label = Name;

    fn shape(&self, ty: Name, members: &mut Members<Name, Name>) -> Shape<Name> {
        let Some(declaration) = self.enums.iter().find(|it| it.name == ty) else {
            return Shape::Other;
        };
        for &(variant, fields) in declaration.variants {
            members.tag(variant, fields.iter().copied());
        }
        Shape::Union { open: false }
    }
}

impl Notation<Name, i64> for Program {
    fn label(&self, label: Name) -> String {
        label.to_owned()
    }

    fn literal(&self, literal: &i64) -> String {
        literal.to_string()
    }

    fn name(&self, occurrence: Occurrence) -> String {
        self.variables[occurrence.0 as usize].to_owned()
    }
}

fn arms() -> Matrix<Name, i64> {
    let mut matrix = Matrix::default();
    let arms = [
        ("Steady", vec![matrix.tag("Red", [])]),
        ("Flashing", vec![matrix.tag("Amber", []), matrix.literal(2)]),
        ("Steady", vec![matrix.bind(COLOUR)]),
        ("Steady", vec![matrix.tag("Green", [])]),
    ];
    for (variant, fields) in arms {
        let pattern = matrix.tag(variant, fields);
        matrix.arm(pattern, false);
    }
    matrix
}

fn source(witness: &Witness<Name, i64>) -> String {
    match witness {
        Witness::Tag(variant, fields) if fields.is_empty() => (*variant).to_owned(),
        Witness::Tag(variant, fields) => {
            format!("{variant}({})", fields.iter().map(source).collect::<Vec<_>>().join(", "))
        }
        _ => "_".to_owned(),
    }
}

fn report() -> Result<String, TooComplex> {
    let (mut checker, matrix) = (Checker::default(), arms());
    let mut analysis = checker.analyse(&PROGRAM, &matrix, "Light")?;

    let coverage = analysis.coverage()?;
    let mut lines: Vec<_> =
        coverage.missing.iter().map(|it| format!("missing: {}", source(it))).collect();
    lines.extend(coverage.unreached.iter().map(|it| format!("arm {}: {:?}", it.arm, it.reason)));
    if let Reach::Tags { tags, .. } = analysis.narrow(COLOUR)? {
        let variants: Vec<_> = tags.iter().map(|survivor| survivor.tag).collect();
        lines.push(format!("colour is {}", variants.join(" or ")));
    }
    lines.push(analysis.tree()?.render(&PROGRAM));
    Ok(lines.join("\n"))
}

fn main() -> Result<(), TooComplex> {
    print!("{}", report()?);
    Ok(())
}

#[test]
fn reports_coverage_narrowing_and_the_tree() {
    let expected = "\
missing: Flashing(Amber, _)
missing: Flashing(Red, _)
missing: Flashing(Green, _)
missing: Off
arm 3: Redundant
colour is Amber or Green
#0: test it
  Steady -> #3
  Flashing -> #1
  _ -> no match
#1: test it.Flashing.0
  Amber -> #2
  _ -> no match
#2: test it.Flashing.1
  2 -> arm 1
  _ -> no match
#3: test it.Steady.0
  Red -> arm 0
  _ -> arm 2 (colour = it.Steady.0)
";
    assert_eq!(report().unwrap(), expected);
}

//! Terms beside the map equation, on ordinary and on state networks.

use crate::generate::nested;
use crate::scratch::{Scratch, TRIANGLES, assert_close, codebook, example};

const SPLIT: &str = "1 1\n2 1\n3 1\n4 2\n5 2\n6 2\n";

fn both_kinds() -> [(Scratch, &'static str); 2] {
    [
        (Scratch::with(TRIANGLES).and("split", SPLIT), ""),
        (Scratch::with(example("fig3c.net")).and("split", SPLIT), "-d"),
    ]
}

#[test]
fn metadata_adds_the_entropy_of_each_modules_categories() {
    for ((scratch, model), flows) in both_kinds().into_iter().zip([[2.0 / 14.0, 5.0 / 14.0], [1.0 / 6.0, 2.0 / 6.0]]) {
        let scratch = scratch.and("meta", "1 x\n2 y\n3 y\n4 x\n5 x\n6 x\n");
        let bits = |flags: &str| scratch.bits(&format!("{model} -c split --no-infomap {flags}"));
        assert_close(bits("--meta-data meta") - bits(""), codebook(&flows));
        assert_close(bits("--meta-data meta --meta-data-rate 0.3") - bits(""), 0.3 * codebook(&flows));
        assert_close(bits("--meta-data meta --meta-data-unweighted") - bits(""), codebook(&[1.0 / 6.0, 2.0 / 6.0]));
    }
}

#[test]
fn heavy_metadata_keeps_categories_apart() {
    let scratch = Scratch::with(TRIANGLES).and("meta", "1 1\n2 1\n3 2\n4 2\n5 3\n6 3\n");
    assert_eq!(scratch.modules("--meta-data meta --meta-data-rate 9"), [[1, 2], [3, 4], [5, 6]]);
}

#[test]
fn entropy_correction_charges_for_each_code_word() {
    for ((scratch, model), degrees) in both_kinds().into_iter().zip([14.0, 32.0]) {
        let bits = |flags: &str| scratch.bits(&format!("{model} -c split --no-infomap {flags}"));
        let correction = 7.0 / (2.0 * std::f64::consts::LN_2 * degrees);
        assert_close(bits("--entropy-corrected") - bits(""), correction);
        assert_close(bits("--entropy-corrected --entropy-correction-strength 3") - bits(""), 3.0 * correction);
        assert_eq!(scratch.modules(&format!("{model} --entropy-corrected --entropy-correction-strength 40")).len(), 1);
    }
}

#[test]
fn unlinked_nodes_are_not_charged_as_modules() {
    let scratch = Scratch::with(format!("*Vertices 40\n*Edges\n{TRIANGLES}"));
    let word = 1.0 / (2.0 * std::f64::consts::LN_2 * 14.0);
    let plain = scratch.summary("");
    for flags in ["", "-2", "--prefer-modular-solution"] {
        let corrected = scratch.summary(&format!("--entropy-corrected {flags}"));
        assert_eq!(corrected["top_modules"], 2);
        assert_close(corrected["codelength"].as_f64().unwrap(), plain["codelength"].as_f64().unwrap() + 41.0 * word);
    }
    let one_module = scratch.bits("--entropy-corrected --entropy-correction-strength 9");
    assert_close(one_module, plain["one_level_codelength"].as_f64().unwrap() + 9.0 * 39.0 * word);
}

#[test]
fn no_result_is_longer_than_one_module() {
    let unlinked = format!("*Vertices 60\n*Edges\n{}", nested(30, 2, 0.5, 1).replace("\n0 ", "\n31 "));
    for network in [unlinked, "*Vertices 5\n".into(), example("fig3c.net")] {
        let scratch = Scratch::with(network);
        for strength in ["0", "1", "5", "100"] {
            for flags in ["", "-2", "-d", "-FFF", "--preferred-number-of-modules 1", "--preferred-number-of-modules 3"]
            {
                let flags = format!("--entropy-corrected --entropy-correction-strength {strength} {flags}");
                let summary = scratch.summary(&flags);
                let [bits, one] = ["codelength", "one_level_codelength"].map(|key| summary[key].as_f64().unwrap());
                assert!(bits <= one + 1e-12, "{bits} against {one} with {flags}");
            }
        }
    }
}

#[test]
fn the_preferred_number_of_modules_is_reached() {
    let scratch = Scratch::with(nested(100, 5, 0.1, 1));
    for (preferred, flags) in [(1, "-2"), (4, "-2"), (15, "-2"), (4, ""), (15, "")] {
        assert_eq!(
            scratch.summary(&format!("--preferred-number-of-modules {preferred} {flags}"))["top_modules"],
            preferred
        );
    }
    assert_eq!(Scratch::with(example("fig3c.net")).summary("-d -2 --preferred-number-of-modules 3")["top_modules"], 3);
}

#[test]
fn a_modular_solution_can_be_preferred_to_a_shorter_one() {
    let scratch = Scratch::with(example("fig3a.net"));
    assert_eq!(scratch.modules("--multilayer-relax-rate 0.75").len(), 1);
    assert_eq!(scratch.modules("--multilayer-relax-rate 0.75 --prefer-modular-solution"), [[1, 2, 3], [1, 4, 5]]);
}

#[test]
fn the_summary_leaves_the_penalty_out_of_the_savings() {
    let scratch = Scratch::with(TRIANGLES);
    let line = |flags: &str| {
        scratch
            .ok(&format!("net -0 {flags}"))
            .stdout
            .lines()
            .find(|line| line.starts_with("Codelength"))
            .unwrap()
            .to_owned()
    };
    assert_eq!(line("--preferred-number-of-modules 2"), line(""));
    let scratch = Scratch::with(TRIANGLES).and("halves", "1 1\n2 1\n3 1\n4 2\n5 2\n6 2\n");
    let missed = scratch.ok("net -0 -c halves --no-infomap --preferred-number-of-modules 5").stdout;
    assert!(
        missed.contains(
            &line("").replace("bits;", "bits, plus a penalty of 3 for missing the preferred number of modules;")
        ),
        "{missed}"
    );
}

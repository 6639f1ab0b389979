//! Checks the imports against what `docs/architecture.md` says about the layers.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The modules of `src/`, from the lowest to the highest. Each may import only those before it.
const LAYERS: &str = "prefetch vectorized entropy message limits syntax fingerprint csr tree links error warning \
    cancellation options diagnostics raw keys input network flow codelength search map output run analysis distributed api \
    cli internals";

/// The path of a module or an item from the root of its crate.
type Name = Vec<String>;

/// What the code of one file refers to in its own crate. Its comments and its tests are left out.
#[derive(Default)]
struct Imports {
    used: Vec<Name>,
    exported: Vec<Name>,
}

fn collect_files(folder: &Path, module: &[String], files: &mut BTreeMap<Name, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let own = [module, &[stem.into()]].concat();
        if path.is_dir() {
            collect_files(&path, &own, files);
        } else if path.extension().is_some_and(|ending| ending == "rs") && stem != "tests" {
            let name = if ["mod", "lib"].contains(&stem) { module.to_vec() } else { own };
            files.insert(name, fs::read_to_string(&path).unwrap());
        }
    }
}

fn imports_of(module: &Name, text: &str, files: &BTreeMap<Name, String>) -> Imports {
    let lines = text.lines().take_while(|line| *line != "mod tests {").filter(|line| !line.trim().starts_with("//"));
    let code = lines.collect::<Vec<_>>().join(" ");
    let absolute = |path: &str| {
        let mut name = module.clone();
        for (index, part) in path.split("::").enumerate() {
            match part {
                "crate" => name.clear(),
                "super" => _ = name.pop(),
                "self" => {}
                _ => name.push(part.into()),
            }
            if index == 0 && !files.contains_key(&name) {
                return None;
            }
        }
        Some(name)
    };
    let mut imports = Imports::default();
    for statement in code.split(';') {
        let is_export = statement.contains("pub use ");
        let is_in_path = |char: char| char.is_alphanumeric() || "_:".contains(char);
        let paths: Vec<&str> = statement.split(|char| !is_in_path(char)).filter(|path| !path.is_empty()).collect();
        for (index, path) in paths.iter().enumerate().filter(|(_, path)| path.contains("::")) {
            // A path that ends in `::` is followed by a list of names in braces.
            let endings = if path.ends_with("::") && statement.contains("use ") { &paths[index + 1..] } else { &[""] };
            let names = endings.iter().filter_map(|ending| absolute(&format!("{path}{ending}")));
            if is_export { &mut imports.exported } else { &mut imports.used }.extend(names);
        }
    }
    imports
}

/// The file that defines an item, however it was exported.
fn home_of(item: &[String], imports: &BTreeMap<Name, Imports>) -> Name {
    let len = (0..=item.len()).rfind(|&len| imports.contains_key(&item[..len])).unwrap();
    let export = imports[&item[..len]].exported.iter().find(|export| export.last() == item.get(len));
    export.filter(|export| *export != item).map_or(item[..len].to_vec(), |export| home_of(export, imports))
}

/// For each file of the crate in this folder, the other files that it uses.
fn graph_of(folder: &str) -> BTreeMap<Name, BTreeSet<Name>> {
    let mut files = BTreeMap::new();
    collect_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &[], &mut files);
    let imports: BTreeMap<_, _> =
        files.iter().map(|(module, text)| (module.clone(), imports_of(module, text, &files))).collect();
    let homes = |(module, own): (&Name, &Imports)| {
        (module.clone(), own.used.iter().map(|item| home_of(item, &imports)).filter(|home| home != module).collect())
    };
    imports.iter().map(homes).collect()
}

#[test]
fn no_layer_imports_a_higher_one() {
    let height = |module: &Name| {
        let found = LAYERS.split_whitespace().position(|layer| layer == module[0]);
        found.unwrap_or_else(|| panic!("give {} a place among the layers", module[0]))
    };
    let graph = graph_of("src");
    let edges: Vec<_> = graph.iter().flat_map(|(user, used)| used.iter().map(move |used| (user, used))).collect();
    assert!(edges.len() > graph.len(), "the imports were not found");
    for (user, used) in edges.into_iter().filter(|(user, _)| !user.is_empty()) {
        assert!(height(used) <= height(user), "{} imports {}", user.join("/"), used.join("/"));
    }
}

#[test]
fn no_files_import_each_other_in_a_cycle() {
    for folder in ["src", "python/src"] {
        let mut graph = graph_of(folder);
        // Files are peeled off from both ends, so that only cycles and the paths between them are left.
        loop {
            let before = graph.clone();
            let is_used = |module: &Name| before.values().any(|used| used.contains(module));
            graph.retain(|module, used| is_used(module) && used.iter().any(|used| before.contains_key(used)));
            if graph.len() == before.len() {
                break;
            }
        }
        let left = Vec::from_iter(graph.keys().map(|module| module.join("/")));
        assert!(left.is_empty(), "these files of {folder} import each other: {left:?}");
    }
}

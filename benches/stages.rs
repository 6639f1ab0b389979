//! Each stage on generated networks: `cargo bench --features internals`.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use infomap::internals::parse;

#[allow(dead_code)]
#[path = "../tests/cli/generate.rs"]
mod generate;

fn stages(criterion: &mut Criterion) {
    for (name, text) in
        [("nested", generate::nested(50_000, 6, 0.2, 1)), ("overlapping", generate::overlapping(6, 60_000, 1).0)]
    {
        let network = parse(text.as_bytes()).unwrap();
        let flow = network.directed_flow().unwrap();
        let mut group = criterion.benchmark_group(name);
        group.sample_size(10).throughput(Throughput::Elements(text.lines().count() as u64));
        group.bench_function("parse", |bench| bench.iter(|| parse(text.as_bytes())));
        group.bench_function("flow", |bench| bench.iter(|| network.directed_flow()));
        group.bench_function("move nodes", |bench| bench.iter(|| flow.move_nodes()));
        group.bench_function("search", |bench| bench.iter(|| flow.search()));
    }
}

criterion_group!(benches, stages);
criterion_main!(benches);

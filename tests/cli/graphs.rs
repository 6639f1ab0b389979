//! GraphML, GEXF and GML, in the shapes that networkx, igraph, Gephi, Cytoscape and yEd give them.

use crate::ambiguities::{advises, stops_until};
use crate::scratch::{Scratch, assert_close, example};

fn graphml(keys: &str, content: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<graphml xmlns='x'>\n{keys}<graph edgedefault='undirected'>\n{content}\n</graph></graphml>"
    )
}

#[test]
fn names_and_weights_are_found_wherever_programs_put_them() {
    for text in [
        graphml(
            "<key id='d0' for='edge' attr.name='weight'/><key id='d1' for='node' attr.name='label'/>",
            "<node id='a &amp; b'><data key='d1'>x</data></node><node id='Björn'><data key='d1'>x</data></node><node id='c'/>
             <edge source='a &amp; b' target='Bj&#246;rn'><data key='d0'>2.5</data></edge>
             <edge source='Björn' target='c'><data key='d0'>1</data></edge>",
        ),
        graphml(
            "<key id='v' for='node' attr.name='name'/><key id='e' for='edge' attr.name='Weight'><default>2.5</default></key>",
            "<edge source='n0' target='n1'/><edge source='n1' target='n2'><data key='e'> 1 </data></edge>
             <node id='n0'><data key='v'>a &amp; b</data></node><node id='n1'><data key='v'><![CDATA[Björn]]></data></node>
             <node id='n2'><data key='v'>c</data></node>",
        ),
        graphml(
            "<key id='g' for='node' yfiles.type='nodegraphics'/><key id='weight' for='edge'/>",
            "<node id='n0'><data key='g'><y:Shape><y:NodeLabel>a &amp; b<y:Model/></y:NodeLabel></y:Shape></data>
             <graph><node id='n0::n0'><data key='g'><y:NodeLabel>Björn</y:NodeLabel></data></node></graph></node>
             <node id='n1'><data key='g'><y:NodeLabel>c</y:NodeLabel></data></node>
             <edge source='n0' target='n0::n0'><data key='weight'>2.5</data></edge>
             <edge source='n0::n0' target='n1'><data key='weight'>1</data></edge>",
        ),
        "<gexf><graph><nodes><node id='0' label='a &amp; b'><viz:size value='3'/></node><node id='1' label='Björn'/>
         <node id='2' label='c'/></nodes><edges><edge source='0' target='1' weight='2.5'/><edge source='1' target='2'/>
         </edges></graph></gexf>"
            .into(),
        "<gexf><graph><attributes class='edge'><attribute id='0' title='count'><default>1</default></attribute></attributes>
         <attributes class='node'><attribute id='0' title='size'/></attributes>
         <nodes><node id='a &amp; b'/><node id='Björn'/><node id='c'/></nodes><edges>
         <edge source='a &amp; b' target='Björn'><attvalues><attvalue for='0' value='2.5'/></attvalues></edge>
         <edge source='Björn' target='c'/></edges></graph></gexf>"
            .into(),
        "Creator \"igraph\"\nVersion 1\n# note\ngraph\n[\n directed 0\n node [ id 0 name \"a &amp; b\" graphics [ x 1 ] ]
         node [ id 1 name \"Bj&#246;rn\" ] node [ id 2 name \"c\" ]
         edge [ value 2.5 source 0 target 1 ] edge [ source 1 target 2 value 1 ]\n]"
            .into(),
    ] {
        Scratch::with(text).reads_quietly("net", "Björn>c:1 a & b>Björn:2.5");
    }
}

#[test]
fn ids_that_are_numbers_stay_and_lone_nodes_too() {
    let scratch = Scratch::with(graphml("", "<node id='9'/><node id='7'/><node id='0'/><edge source='7' target='0'/>"));
    assert_eq!(scratch.links("-i graphml"), [(7, 0, 1.0)]);
    assert_eq!(scratch.flows(""), [0.5, 0.5, 0.0]);
    let latin = b"<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><edge source='\xA3' target='b'/></graph></graphml>";
    Scratch::with(latin).reads_quietly("net", "Ł>b:1");
}

#[test]
fn other_weights_and_further_graphs_stop_the_run() {
    advises("graph [ edge [ source 1 target 2 score 3 ] ]", "--columns weight=", "1>2:1");
    Scratch::with("graph [ edge [ source 1 target 2 score 3 ] ]").reads_quietly("net --columns weight=score", "1>2:3");
    Scratch::with("graph [ edge [ source 1 target 2 ] ] graph [ ]").fails("net out", 2, "the file has 2 graphs");
}

#[test]
fn bad_files_are_refused_at_their_line() {
    let weighted =
        |weight: &str| graphml("", &format!("<edge source='a' target='b'>\n<data key='weight'>{weight}</data></edge>"));
    for (text, message) in [
        (weighted("heavy"), "net:5: the weight \"heavy\" is not a number"),
        (weighted("NaN"), "net:5: the weight is missing; --skip-missing"),
        (weighted("1").replace("</graph></graphml>", ""), "net:3: the file is cut off: <graph> is not closed"),
        (weighted("1").replace("</edge>", "</node>"), "net:5: the XML is malformed"),
        (graphml("", "<edge source='a'/>"), "net:4: the target of the edge is missing"),
        (graphml("", "<hyperedge/>"), "hyperedges are not read"),
        (graphml("", &"<a>".repeat(100_000)), "nested more than 1000 deep"),
        ("graph [\n edge [ source 1 ]\n]".into(), "net:2: the target of the edge is missing"),
        ("graph [\n node [ id 1 label \"a ]\n]".into(), "net:2: the file is cut off"),
        (format!("graph [ {}", "a [ ".repeat(100_000)), "nested more than 1000 deep"),
    ] {
        Scratch::with(text).fails("net out", 2, message);
    }
}

#[test]
fn a_file_cannot_define_entities() {
    let declared = "<!DOCTYPE graphml [<!ENTITY other SYSTEM 'other.txt'><!ENTITY twice '&other;&other;'>]>";
    for content in ["<node id='a'><data key='name'>&other;</data></node>", "<node id='&twice;'/>"] {
        let scratch =
            Scratch::with(format!("{declared}<graphml><graph>{content}</graph></graphml>")).and("other.txt", "x");
        scratch.fails("net out", 2, "entity");
    }
}

#[test]
fn written_graphml_has_the_map_and_reads_back() {
    let scratch = Scratch::with("a<b,c&d,2\nc&d,e,1\ne,a<b,1\ne,f,0.25\nf,g,1\ng,h,1\nh,f,1\n");
    scratch.ok("net out -o graphml,tree");
    let written = scratch.read("out/net.graphml");
    for row in scratch.rows("out/net.tree") {
        let line = written.lines().find(|line| line.contains(&format!("<node id=\"{}\">", row.ids[0]))).unwrap();
        assert!(
            line.contains(&format!("\"flow\">{}<", row.flow)) && line.contains(&format!("\"module\">{}<", row.path[0])),
            "{line}"
        );
    }
    assert_eq!(Scratch::with(written).tree(""), scratch.tree(""));
}

#[test]
fn a_node_in_two_modules_lists_both() {
    let scratch = Scratch::with(example("fig3a.net"));
    scratch.ok("net out -o graphml");
    let [physical, states] = ["out/net.graphml", "out/net_states.graphml"].map(|name| scratch.read(name));
    assert_eq!([&physical, &states].map(|text| text.matches("<node ").count()), [5, 6]);
    assert_eq!(physical.matches("\"modules\">1 2<").count(), 1);
    assert_eq!(states.matches("\"layer_id\">2<").count(), 3);
    let flows =
        physical.split("\"link_flow\">").skip(1).map(|rest| rest.split('<').next().unwrap().parse::<f64>().unwrap());
    assert_close(flows.sum(), 1.0);
}

#[test]
fn node_link_json_may_refer_to_nodes_by_id_by_name_or_by_position() {
    for text in [
        r#"{"directed": false, "multigraph": false, "graph": {}, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
            "links": [{"source": "a", "target": "b", "weight": 2}, {"source": "b", "target": "c", "weight": 0.5}]}"#,
        r#"{"edges": [{"source": 7, "target": 8, "weight": 2, "key": 0}, {"source": 8, "target": 9, "weight": 0.5}],
            "nodes": [{"id": 7, "name": "a"}, {"id": 8, "name": "b"}, {"id": 9, "name": "c"}]}"#,
        r#"{"nodes": [{"name": "a", "group": 1}, {"name": "b"}, {"name": "c"}],
            "links": [{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2, "value": 0.5}]}"#,
        r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
            "links": [{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2, "value": 0.5}]}"#,
        r#"{"links": [{"source": {"id": "a"}, "target": {"id": "b"}, "value": 2}, {"source": "b", "target": "c", "value": 0.5}]}"#,
    ] {
        Scratch::with(text).reads_quietly("net", "a>b:2 b>c:0.5");
    }
    stops_until(
        r#"{"links": [{"source": "a", "target": "b", "km": 3}]}"#,
        r#"under "km""#,
        "--columns weight=km",
        "a>b:3",
    );
    Scratch::with(r#"{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}"#).fails(
        "net out",
        2,
        r#"the end "b", which is not in the list of nodes"#,
    );
}

#[test]
fn a_link_without_a_weight_or_an_end_is_dropped_only_on_request() {
    let graphml = |edges: &str| format!("<graphml><key id='w' attr.name='weight'/><graph>{edges}</graph></graphml>");
    let weighted = "<edge source='a' target='b'><data key='w'>2</data></edge>";
    let gml = |edges: &str| format!(r#"graph [ edge [ source "a" target "b" weight 2 ] {edges} ]"#);
    for text in [graphml(&format!("{weighted}<edge source='b' target='c'/>")), gml(r#"edge [ source "b" target "c" ]"#)]
    {
        advises(&text, "--columns weight=weight", "a>b:2 b>c:1");
        assert_eq!(Scratch::with(text).reading("net --skip-missing").0, "a>b:2");
    }
    let without_end = format!("{weighted}<edge source='b'><data key='w'>5</data></edge>");
    for text in [graphml(&without_end), gml(r#"edge [ source "b" weight 5 ]"#)] {
        Scratch::with(&text).fails("net out", 2, "the target of the edge is missing; --skip-missing");
        let (links, warnings) = Scratch::with(text).reading("net --skip-missing");
        assert_eq!((&*links, &*warnings), ("a>b:2", "warning: net: links dropped for a missing value: 1\n"));
    }
}

#[test]
fn gml_names_have_the_entities_of_html() {
    let nodes =
        "node [ id 1 label \"Malm&ouml; &amp;ouml; &Aring;\" ] node [ id 2 label \"R&D; &alpha &é; &#246;&euro;\" ]";
    let scratch = Scratch::with(format!("graph [ {nodes} edge [ source 1 target 2 ] ]"));
    scratch.reads_quietly("net", "Malmö &ouml; Å>R&D; &alpha &é; ö€:1");
}

#[test]
fn a_link_to_an_undeclared_node_is_refused_except_in_pajek() {
    let xml = "<edge source='1' target='2'/><edge source='1' target='22'/><node id='1'/><node id='2'/>";
    for text in [
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 1 target 22 ] ]".into(),
        graphml("", xml),
        format!("<gexf><graph>{xml}</graph></gexf>"),
    ] {
        Scratch::with(text).fails("net out", 2, r#"the end "22", which is not in the list of nodes"#);
    }
    let pajek = Scratch::with("*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n1 22\n");
    pajek.warns("", "does not declare, such as 22; such nodes are added: 1");
    Scratch::with("graph [ edge [ source 1 target 2 ] ]").reads_quietly("net", "1>2:1");
}

#[test]
fn a_declared_direction_is_followed_unless_a_flag_overrides_it() {
    let links = [(1, 2), (2, 3), (3, 1), (3, 4)];
    let rows = |row: fn(u32, u32) -> String| String::from_iter(links.map(|(source, target)| row(source, target)));
    let edges = rows(|source, target| format!("<edge source='{source}' target='{target}'/>"));
    let objects = rows(|source, target| format!(r#",{{"source": {source}, "target": {target}}}"#));
    let plain = rows(|source, target| format!("{source} {target}\n"));
    let [directed, undirected] = ["-d", ""].map(|flags| Scratch::with(&plain).flows(flags));
    assert_ne!(directed, undirected);
    for text in [
        format!("<graphml><graph edgedefault='directed'>{edges}</graph></graphml>"),
        format!("<gexf><graph defaultedgetype='directed'>{edges}</graph></gexf>"),
        format!("graph [ {} directed 1 ]", rows(|source, target| format!("edge [ source {source} target {target} ] "))),
        format!(r#"{{"directed": true, "links": [{}]}}"#, &objects[1..]),
        format!("% asym unweighted\n{plain}"),
        format!("Source,Target,Type\n{}", rows(|source, target| format!("{source},{target},Directed\n"))),
    ] {
        let scratch = Scratch::with(&text);
        assert_eq!([scratch.flows("--strict"), scratch.flows("--strict -u")], [&directed[..], &undirected], "{text}");
    }
    let mixed = "Source,Target,Type\na,b,Directed\nb,c,Undirected\n";
    Scratch::with(mixed).reads_quietly("net", "a>b:1 b>c:1 c>b:1");
    let layered = Scratch::with("Source,Target,Type,Layer\na,b,Directed,x\nb,c,Undirected,x\n");
    layered.fails("net out", 2, "links in layers must be all directed or all undirected");
    assert_eq!(layered.links("-u"), Scratch::with("Source,Target,Layer\na,b,x\nb,c,x\n").links(""));
}

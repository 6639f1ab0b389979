//! Reads the first line of a KONECT file, which says whether its links are undirected, directed or bipartite.

#[derive(Clone, Copy, PartialEq)]
pub enum Konect {
    Undirected,
    Directed,
    Bipartite,
}

impl Konect {
    pub fn of(text: &str) -> Option<Self> {
        match text.strip_prefix("% ")?.split_whitespace().next()? {
            "sym" => Some(Self::Undirected),
            "asym" => Some(Self::Directed),
            "bip" => Some(Self::Bipartite),
            _ => None,
        }
    }
}

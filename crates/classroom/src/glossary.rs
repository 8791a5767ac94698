//! The words of the page, and the names that other courses have for the same things.

/// A word, its other names, and what it means.
pub const GLOSSARY: &[(&str, &str, &str)] = &[
    (
        "Keyword",
        "pattern, needle, word, signature, content",
        "A string to look for. All of them together are a dictionary.",
    ),
    ("Text", "haystack, subject, input, payload", "The bytes that are searched."),
    ("Match", "occurrence, hit", "A keyword and a place where it stands in the text. Matches may overlap."),
    (
        "Trie",
        "keyword tree, prefix tree, goto graph",
        "A tree with one path from the root for each keyword, in which common prefixes are shared.",
    ),
    ("State", "node, vertex", "A place in the trie. It stands for the prefix that is spelt on the way there."),
    ("Goto edge", "tree edge, forward edge, child, g(s, c)", "An edge of the trie. Following it consumes a byte."),
    (
        "Failure link",
        "suffix link, fail pointer, fallback, f(s); in KMP, the prefix function or border array",
        "It leads to the state of the longest proper suffix that is also the prefix of a keyword. Following it consumes nothing.",
    ),
    (
        "Border",
        "proper prefix-suffix",
        "A shorter string that both starts and ends a string. KMP's table has the length of the longest.",
    ),
    (
        "Depth",
        "level, matched length, potential",
        "The length of a state's string. A byte adds 1 at most, and a failure link takes at least 1 away.",
    ),
    (
        "Failure tree",
        "suffix-link tree, fail tree",
        "The failure links alone. The states that lead to a keyword's are those whose strings end in it.",
    ),
    (
        "Output",
        "match list, accepting or terminal state",
        "The keywords that end at a state: its own, and those that it inherits from its suffixes.",
    ),
    (
        "Output link",
        "dictionary link, dictionary suffix link, exit link, terminal link",
        "It leads to the nearest state along the failure links that has an output of its own.",
    ),
    (
        "Next-move table",
        "DFA, full automaton, transition table, δ(s, c), go(v, c)",
        "The next state for every state and byte, with the failure links worked in.",
    ),
    ("Cross edge", "back edge, non-tree transition", "An entry of the next-move table that is not a goto edge."),
    (
        "Partial-match vector",
        "PMV",
        "In bit-split, one bit for each keyword: whether this machine's bits of the text fit it.",
    ),
    ("Tile", "", "In bit-split, a memory of fixed size that holds one machine."),
    (
        "CAM",
        "content-addressable or associative memory",
        "A memory that is asked by content and compares all its rows at once. A bit of it costs far more than a bit of RAM.",
    ),
    ("Thread", "", "In P-AC, one attempt at a match. Every byte starts one, and it dies at its first mismatch."),
    ("Segment", "", "In P-AC, a piece of a keyword that is at most as long as the pipeline."),
    (
        "CMT",
        "conditional match table",
        "In P-AC, the table that says which last, short segment completes a long keyword.",
    ),
    ("Lane", "head, stream", "A scan of one part of the text that runs beside the others."),
    (
        "Fast pattern",
        "",
        "The one content of a Snort or Suricata rule that goes into the automaton. The rest of the rule is tested only after it matches.",
    ),
    (
        "Paper bits",
        "",
        "The memory that a design's paper counts. Total bits add all that is needed to name the matches.",
    ),
];

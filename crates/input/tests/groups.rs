//! Groupings, as scripts and spreadsheets write them.

use acscope_engines::Keywords;
use acscope_input::read_groups;

fn read(file: impl AsRef<[u8]>) -> Result<Vec<bool>, String> {
    let grouped =
        read_groups(file.as_ref(), &Keywords::exact(["he", "she", "a,b", "12"])).map_err(|error| error.to_string())?;
    let groups = grouped.groups().unwrap();
    Ok(groups.iter().map(|&group| group == groups[0]).collect())
}

#[test]
fn every_form_gives_the_same_groups() {
    for file in [
        "number,group,keyword\r\n0,1,x\r\n2,1,y\r\n1,2,z\r\n3,2,\r\n",
        "\u{feff}My grouping;\n;\n Group ; Number \nA;0\n;\nB;1.0\nA;2\nB;3",
        "keyword,group\nhe,1\n\"a,b\",1\nshe,2\n12,2\n",
        "sep=\t\nkeyword\tgroup\nhe\t1\na,b\t1\nshe\t2\n12\t2\n",
        "# two machines\n0 2\n\n1, 3,\n",
        "\u{feff}[[0, 2], [\"she\", \"12\"]]",
        "{\"groups\": [[2, 0], [], [3, 1]]}",
    ] {
        assert_eq!(read(file), Ok(vec![true, false, true, false]), "{file}");
        let wide: Vec<u8> = format!("\u{feff}{}", file.trim_start_matches('\u{feff}'))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        assert_eq!(read(wide), read(file), "{file}");
    }
}

#[test]
fn a_fault_is_named_with_its_place() {
    for (file, expected) in [
        ("number,group\n0,1\n\n4,1", "line 4: “4” is no keyword's number; those run from 0 to 3"),
        ("number,group\n0,1\n1,", "line 3: the column “group” is empty"),
        ("number,group\n0,1\n1,NaN\n2,1", "line 3: the group “NaN” is no whole number"),
        ("keyword,group\nhers,1", "line 2: “hers” is not among the keywords"),
        ("0,1\n1,1\n", "line 2: keyword 1 has a group already, from line 1"),
        ("he she", "line 1: “he” is no keyword's number"),
        ("0 1", "there is no group for 2 of 4 keywords; the first is number 2, “a,b”"),
        ("", "there is no group for 4 of 4"),
        ("[[0], 1]", "group 2: it must be a list"),
        ("[[0],\n[1}", "it is not JSON: expected `,` or `]` at line 2"),
    ] {
        let said = read(file).unwrap_err();
        assert!(said.starts_with(expected), "{said}");
    }
}

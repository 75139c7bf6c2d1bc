//! Each `NAME.before.txt` in `pairs/` becomes its `NAME.after.txt`, which stays as it is.

use std::fs;
use std::path::Path;

use whittle_format::format;

#[test]
fn every_pair_holds() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/pairs");
    let (mut count, mut faults) = (0, Vec::new());
    for entry in fs::read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
        let expected = read(&name.replace(".before.", ".after."));
        count += 1;
        match format(&read(&name)) {
            Ok(formatted) if formatted == expected => {}
            Ok(formatted) => faults.push(format!("{name} gives:\n{formatted}")),
            Err(error) => faults.push(format!("{name} is refused: {error:?}")),
        }
    }
    assert!(count > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

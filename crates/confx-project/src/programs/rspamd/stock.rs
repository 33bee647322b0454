//! What confx knows of rspamd's stock files without having them.

use std::sync::LazyLock;

/// A file in `local.d` that the stock files include.
pub struct LocalFile {
    pub name: &'static str,
    /// The keys of the map that it is included in.
    pub section: Vec<&'static str>,
    pub keys: Vec<&'static str>,
}

/// The first has the keys that any section may have.
static ALL: LazyLock<Vec<LocalFile>> = LazyLock::new(|| {
    let mut all: Vec<LocalFile> = Vec::new();
    for line in include_str!("files.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut words = line.split_whitespace();
        if !line.starts_with(' ') {
            let (name, section) = words.next().zip(words.next()).unwrap_or_default();
            let section = section.split('/').filter(|key| *key != ".").collect();
            all.push(LocalFile { name, section, keys: Vec::new() });
        }
        all.last_mut().into_iter().for_each(|file| file.keys.extend(&mut words));
    }
    all
});

pub fn files() -> &'static [LocalFile] {
    &ALL[1..]
}

/// The keys that any section may have.
pub fn common_keys() -> &'static [&'static str] {
    &ALL[0].keys
}

/// The keys of the section at `path`.
pub fn keys(path: &[&str]) -> impl Iterator<Item = &'static str> {
    files().iter().filter(move |file| file.section == path).flat_map(|file| &file.keys).copied()
}

/// A main file that includes what the stock files would, for a folder that lacks them.
pub fn stand_in() -> String {
    let include = |options: &str, file: &str| {
        format!(".include(try = true, {options}) \"$LOCAL_CONFDIR/{file}\"\n")
    };
    let mut text = String::new();
    for (at, LocalFile { name, section, .. }) in files().iter().enumerate() {
        if files()[..at].iter().any(|earlier| earlier.section == *section && !section.is_empty()) {
            continue;
        }
        text.extend(section.iter().map(|key| format!("{key} {{\n")));
        let alike = files()
            .iter()
            .filter(|it| it.name == *name || (it.section == *section && !section.is_empty()));
        for LocalFile { name, .. } in alike {
            let merges = !matches!(*name, "classifier-bayes.conf" | "statistic.conf");
            text += &include(
                if merges { "priority = 1, duplicate = merge" } else { "priority = 1" },
                &format!("local.d/{name}"),
            );
            text += &include("priority = 10", &format!("override.d/{name}"));
        }
        text += &"}\n".repeat(section.len());
    }
    text += &include("glob = true", "modules.local.d/*.conf");
    text += &include("priority = 0", "rspamd.conf.local");
    text += &include("priority = 10", "rspamd.conf.local.override");
    text + &include("priority = 10", "rspamd.conf.override")
}

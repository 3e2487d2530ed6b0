//! Generated from js/options/list.mjs by `npm run generate`.

use super::unpack::{choices, options};
use crate::text::Encoding;

choices!(Sort: Path "path", Pattern "pattern", None "none");
choices!(Follow: True "true", False "false", Named "named");
choices!(Extent: True "true", False "false", Matter "matter");
choices!(Hash: Sha256 "sha256", Xxh3 "xxh3");
choices!(HardLinks: Keep "keep", Break "break");

options! { FindOptions:
    ignore "ignore": Vec<String> = Default::default(),
    dot "dot": bool = false,
    case_sensitive_match "caseSensitiveMatch": bool = true,
    base_name_match "baseNameMatch": bool = false,
    ordered "ordered": bool = false,
    concurrency "concurrency": Option<usize> = None,
    sort "sort": Sort = Sort::Path,
    gitignore "gitignore": bool = false,
    ignore_files "ignoreFiles": Vec<String> = Default::default(),
    follow_symbolic_links "followSymbolicLinks": Follow = Follow::True,
    absolute "absolute": bool = false,
    deep "deep": f64 = f64::INFINITY,
    brace_expansion "braceExpansion": bool = true,
    extglob "extglob": bool = true,
    globstar "globstar": bool = true,
    expand_directories "expandDirectories": Option<Vec<String>> = None,
    resolve "resolve": bool = false,
    allow_empty "allowEmpty": bool = true,
    since "since": Option<f64> = None,
    only_files "onlyFiles": bool = true,
    only_directories "onlyDirectories": bool = false,
    mark_directories "markDirectories": bool = false,
}

options! { ReadOptions:
    encoding "encoding": Option<Encoding> = None,
    strip_matter "stripMatter": bool = false,
    matter "matter": bool = true,
    dates "dates": bool = false,
    merge_keys "mergeKeys": bool = false,
    fs_stats "fsStats": bool = false,
    read "read": Extent = Extent::True,
    max_size "maxSize": Option<usize> = None,
    skip_binary "skipBinary": bool = false,
    hash "hash": Option<Hash> = None,
    read_ahead "readAhead": usize = 16777216,
}

options! { MatcherOptions:
    dot "dot": bool = false,
    case_sensitive_match "caseSensitiveMatch": bool = true,
    base_name_match "baseNameMatch": bool = false,
    ordered "ordered": bool = false,
}

options! { PatternOptions:
    brace_expansion "braceExpansion": bool = true,
    extglob "extglob": bool = true,
}

options! { WriteOptions:
    overwrite "overwrite": bool = true,
    atomic "atomic": bool = true,
    fsync "fsync": bool = false,
    mode "mode": Option<u32> = None,
    if_changed "ifChanged": bool = false,
    matter "matter": Option<bool> = None,
    check_source "checkSource": Option<bool> = None,
    hard_links "hardLinks": HardLinks = HardLinks::Keep,
}

options! { ChangesOptions:
    snapshot "snapshot": Option<String> = None,
    key "key": String = Default::default(),
    settle "settle": usize = 20,
    poll "poll": Option<usize> = None,
}

options! { MoveOptions:
    overwrite "overwrite": bool = false,
    prune "prune": bool = false,
}

options! { RemoveOptions:
    force "force": bool = false,
    prune "prune": bool = false,
}

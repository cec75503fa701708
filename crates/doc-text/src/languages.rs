//! Languages as Windows numbers them (LCIDs), and as formats that need a region name them.
//!
//! ```
//! use doc_text::languages;
//! assert_eq!(languages::from_lcid(1029), Some("cs-CZ"));
//! assert_eq!(languages::to_lcid("de"), Some(1031));
//! assert_eq!(languages::with_region("ja"), Some("ja-JP"));
//! ```

/// A language's usual region comes before its others.
#[rustfmt::skip]
const LANGUAGES: &[(u16, &str)] = &[
    (1033, "en-US"), (2057, "en-GB"), (3081, "en-AU"), (4105, "en-CA"), (5129, "en-NZ"),
    (6153, "en-IE"), (7177, "en-ZA"), (16393, "en-IN"), (1031, "de-DE"), (2055, "de-CH"),
    (3079, "de-AT"), (1036, "fr-FR"), (2060, "fr-BE"), (3084, "fr-CA"), (4108, "fr-CH"),
    (3082, "es-ES"), (1034, "es-ES"), (2058, "es-MX"), (11274, "es-AR"), (1040, "it-IT"),
    (2064, "it-CH"), (2070, "pt-PT"), (1046, "pt-BR"), (1043, "nl-NL"), (2067, "nl-BE"),
    (2052, "zh-CN"), (1028, "zh-TW"), (3076, "zh-HK"), (4100, "zh-SG"), (1025, "ar-SA"),
    (3073, "ar-EG"), (1026, "bg-BG"), (1027, "ca-ES"), (1029, "cs-CZ"), (1030, "da-DK"),
    (1032, "el-GR"), (1035, "fi-FI"), (1037, "he-IL"), (1038, "hu-HU"), (1039, "is-IS"),
    (1041, "ja-JP"), (1042, "ko-KR"), (1044, "nb-NO"), (2068, "nn-NO"), (1045, "pl-PL"),
    (1048, "ro-RO"), (1049, "ru-RU"), (1050, "hr-HR"), (1051, "sk-SK"), (1052, "sq-AL"),
    (1053, "sv-SE"), (1054, "th-TH"), (1055, "tr-TR"), (1056, "ur-PK"), (1057, "id-ID"),
    (1058, "uk-UA"), (1059, "be-BY"), (1060, "sl-SI"), (1061, "et-EE"), (1062, "lv-LV"),
    (1063, "lt-LT"), (1065, "fa-IR"), (1066, "vi-VN"), (1067, "hy-AM"), (1069, "eu-ES"),
    (1071, "mk-MK"), (1078, "af-ZA"), (1079, "ka-GE"), (1081, "hi-IN"), (1086, "ms-MY"),
    (1087, "kk-KZ"), (1089, "sw-KE"), (1093, "bn-IN"), (1097, "ta-IN"), (1106, "cy-GB"),
    (1110, "gl-ES"), (2108, "ga-IE"), (3098, "sr-RS"),
];

/// The BCP 47 tag of an LCID. For an unlisted region it is the language alone.
pub fn from_lcid(lcid: u16) -> Option<&'static str> {
    const LANGUAGE_BITS: u16 = 0x3ff;
    let exact = LANGUAGES.iter().find(|entry| entry.0 == lcid).map(|entry| entry.1);
    exact.or_else(|| {
        let entry = LANGUAGES.iter().find(|entry| (entry.0 ^ lcid) & LANGUAGE_BITS == 0)?;
        Some(&entry.1[..2])
    })
}

/// The LCID of a BCP 47 tag, or else of its language in the usual region.
pub fn to_lcid(tag: &str) -> Option<u16> {
    nearest(tag).map(|entry| entry.0)
}

/// The tag as `ll-CC`, with the language's usual region if its own is missing or unlisted.
pub fn with_region(tag: &str) -> Option<&'static str> {
    nearest(tag).map(|entry| entry.1)
}

fn nearest(tag: &str) -> Option<&'static (u16, &'static str)> {
    let language = tag.split(['-', '_']).next()?;
    let exact = LANGUAGES.iter().find(|entry| entry.1.eq_ignore_ascii_case(tag));
    exact.or_else(|| LANGUAGES.iter().find(|entry| entry.1[..2].eq_ignore_ascii_case(language)))
}

/// What a language's speakers call it, or else its tag.
pub fn own_name(tag: &str) -> &str {
    #[rustfmt::skip]
    const NAMES: &[(&str, &str)] = &[
        ("zh-TW", "繁體中文"), ("pt-BR", "Português (Brasil)"), ("en-GB", "English (UK)"),
        ("ar", "العربية"), ("bg", "Български"), ("ca", "Català"), ("cs", "Čeština"), ("da", "Dansk"),
        ("de", "Deutsch"), ("el", "Ελληνικά"), ("en", "English"), ("es", "Español"), ("eu", "Euskara"),
        ("fi", "Suomi"), ("fr", "Français"), ("he", "עברית"), ("hu", "Magyar"), ("it", "Italiano"),
        ("ja", "日本語"), ("ko", "한국어"), ("nl", "Nederlands"), ("pl", "Polski"), ("pt", "Português"),
        ("ro", "Română"), ("ru", "Русский"), ("sk", "Slovenčina"), ("sv", "Svenska"), ("tr", "Türkçe"),
        ("uk", "Українська"), ("zh", "中文"),
    ];
    let is_of = |known: &str| {
        tag.strip_prefix(known).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    };
    NAMES.iter().find(|(known, _)| is_of(known)).map_or(tag, |(_, name)| name)
}

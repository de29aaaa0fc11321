// The searches of the regex families. Each pattern means the same to all three libraries.

#pragma once

enum class Ask {
    // Of the whole text.
    all_matches,
    all_groups,
    // Of each line.
    whether,
    groups,
};

struct Search {
    const char *name, *text;
    Ask ask;
    const char *pattern;
    bool bytes = false;
    // The regex crate lacks look-around and references.
    bool for_crate = true;
};

#define MONTHS "Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?"
#define DAYS "Mon(?:day)?|Tue(?:s|sday)?|Wed(?:nesday)?|Thu(?:rs|rsday)?|Fri(?:day)?|Sat(?:urday)?|Sun(?:day)?"
#define DATES \
    R"((?i)\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}|\d\d?[-/ ](?:)" MONTHS R"()[-/ ]\d{2,4}|(?:)" MONTHS R"()\.? +\d\d?(?:st|nd|rd|th)?|)" DAYS \
    R"(|\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?|today|tomorrow|yesterday|noon|midnight|(?:next|last) (?:week|month|year)|utc|gmt|[ecmp][sd]t)"
#define C_TOKENS \
    R"((\s+)|(/\*(?s:.*?)\*/)|(#\w+)|(if|else|while|for|return|break|static|unsigned|int|char|void)\b|([A-Za-z_]\w*)|(0x[0-9a-fA-F]+|\d+))" \
    R"(|("(?:[^"\\]|\\.)*")|('(?:[^'\\]|\\.)')|(->|\+\+|--|<<|>>|&&|\|\||[-+*/<>=!&|]=?)|([(){}\[\];,])|(.))"
#define FIELD R"(([^ ]*) )"

inline const Search searches[] = {
    {"a literal", "English", Ask::all_matches, "maintainer"},
    {"a common literal", "English", Ask::all_matches, "the", true},
    {"a literal", "Russian", Ask::all_matches, "дистрибутив"},
    {"a literal", "Chinese", Ask::all_matches, "软件包"},
    {"a caseless literal", "English", Ask::all_matches, "(?i)free software"},
    {"a caseless literal", "logs", Ask::all_matches, "(?i)password", true},
    {"a caseless literal", "Russian", Ask::all_matches, "(?i)программ"},
    {"six words", "English", Ask::all_matches, "kernel|library|mirror|license|upgrade|printer"},
    {"six caseless words", "Russian", Ask::all_matches, "(?i)ядро|библиотек|зеркал|лиценз|обновл|принтер"},
    {"keywords", "Python", Ask::all_matches, R"(\b(?:def|class|return|import|from|if|elif|else|for|while|try|except|finally|with|raise|lambda)\b)", true},
    {"dates", "logs", Ask::all_matches, DATES, true},
    {"dates", "English", Ask::all_matches, DATES},
    {"words", "English", Ask::all_matches, R"(\b\w+\b)", true},
    {"words", "Russian", Ask::all_matches, R"(\b\w+\b)"},
    {"long words", "English", Ask::all_matches, R"(\b[A-Za-z]{12,}\b)"},
    {"a suffix", "English", Ask::all_matches, R"([a-z]+ing\b)"},
    {"the word before a name", "English", Ask::all_matches, R"(\w+\s+GNU)"},
    {"capitalised pairs", "Russian", Ask::all_matches, R"(\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+)"},
    {"katakana", "Japanese", Ask::all_matches, "[ァ-ー]{4,}"},
    {"wide context", "English", Ask::all_matches, ".{0,100}firmware.{0,100}"},
    {"wide context", "logs", Ask::all_matches, "(?i).{0,50}secret.{0,50}", true},
    {"addresses", "logs", Ask::all_matches, R"(\b(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(?:25[0-5]|2[0-4]\d|1?\d?\d)\b)", true},
    {"mail addresses", "logs", Ask::all_matches, R"([\w.+-]+@[\w-]+\.[\w.-]+)"},
    {"links", "English", Ask::all_matches, R"([a-z]+://[^\s/]+[^\s)]*)"},
    {"strings", "Python", Ask::all_matches, R"("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')"},
    {"comments", "C", Ask::all_matches, R"((?s)/\*.*?\*/)", true},
    {"spaces that end a line", "C", Ask::all_matches, R"((?m)[ \t]+$)", true},
    {"calls", "C", Ask::all_groups, R"((\w+)\s*\(([^()]*)\))", true},
    {"definitions", "Python", Ask::all_groups, R"((?m)^\s*def (\w+)\(([^)]*)\):)"},
    {"a lexer", "C", Ask::all_groups, C_TOKENS, true},
    {"a lexer", "Python", Ask::all_groups, C_TOKENS},
    {"lazy groups", "logs", Ask::groups, R"(\[(.*?)\] (.*?):)"},
    {"lazy groups", "logs", Ask::groups, R"(^(.*?) (\S+?)\[(\d+)\]: (.*?)$)", true},
    {"greedy groups", "logs", Ask::groups, R"(^(.*): (.*) from (\S+))"},
    {"a time", "logs", Ask::groups, R"((\d\d):(\d\d):(\d\d))"},
    {"15 fields", "logs", Ask::groups, "^" FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD "(.*)$", true},
    {"syslog's fields", "logs", Ask::groups, R"(^([A-Z][a-z]{2}) +(\d+) ([\d:]{8}) (\S+) ([\w/.-]+)(?:\[(\d+)\])?: (.*)$)"},
    {"two words", "Russian", Ask::groups, R"((\w+)\W+(\w+))"},
    {"lines that cannot match", "Python", Ask::groups, R"((\s*)# *(?:noqa|type): *(\w+(?:, *\w+)*))"},
    {"lines that cannot match", "C", Ask::groups, R"(^\s*#\s*include\s*<([^>]+)>)", true},
    {"lines too short", "Python", Ask::whether, "^.{120,}$"},
    {"whether a word", "logs", Ask::whether, "(?i)error|fail|denied", true},
    {"whether a number", "C", Ask::whether, R"(\d+)"},
    {"whether a key", "Python", Ask::whether, R"((?:AKIA|ASIA)[A-Z0-9]{16}|gh[ps]_\w{36})", true},
    {"whether a last word", "English", Ask::whether, R"(\w+[.:]$)"},
    {"whether two in order", "English", Ask::whether, "package.*install.*"},
    {"a doubled word", "English", Ask::all_matches, R"(\b(\w+) \1\b)", false, false},
    {"look-around", "English", Ask::all_matches, R"((?<=the )\w+(?=[,.]))", false, false},
    {"look-ahead", "logs", Ask::whether, R"(^(?=.*ssh)(?!.*root).*\d$)", true, false},
    {"a word before a bracket", "C", Ask::all_matches, R"(\b(?!if\b|while\b|for\b)\w+(?=\s*\())", true, false},
    {"either quote", "Python", Ask::all_groups, R"((["'])(.*?)\1)", true, false},
    {"up to a word", "logs", Ask::groups, R"(: ((?:(?! from ).)*) from )", false, false},
    {"nested brackets", "C", Ask::all_matches, R"(\((?:[^()]++|(?R))*\))", true, false},
};

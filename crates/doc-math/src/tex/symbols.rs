//! The symbols and functions that LaTeX has with `amsmath` and `amssymb`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// Each character and its command. Of two commands for one character, the first is written.
const SYMBOLS: &str = "α alpha β beta γ gamma δ delta ϵ epsilon ε varepsilon ζ zeta η eta θ theta ϑ vartheta \
    ι iota κ kappa ϰ varkappa λ lambda μ mu ν nu ξ xi π pi ϖ varpi ρ rho ϱ varrho σ sigma \
    ς varsigma τ tau υ upsilon ϕ phi φ varphi χ chi ψ psi ω omega ϝ digamma Γ Gamma Δ Delta \
    Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega Γ varGamma Δ varDelta \
    Θ varTheta Λ varLambda Ξ varXi Π varPi Σ varSigma Υ varUpsilon Φ varPhi Ψ varPsi \
    Ω varOmega ℵ aleph ℶ beth ℷ gimel ℸ daleth ℓ ell ℏ hbar ℏ hslash ı imath ȷ jmath ℘ wp ℜ Re \
    ℑ Im ∂ partial ∇ nabla ∞ infty ∀ forall ∃ exists ∄ nexists ∅ emptyset ∅ varnothing ¬ neg \
    ¬ lnot ⊤ top ⊥ bot ∠ angle ∡ measuredangle ∢ sphericalangle △ triangle ▽ triangledown \
    □ square ◻ Box ■ blacksquare ◊ lozenge ◊ Diamond ⧫ blacklozenge ▲ blacktriangle \
    ▼ blacktriangledown ◀ blacktriangleleft ▶ blacktriangleright ★ bigstar ♣ clubsuit \
    ♢ diamondsuit ♡ heartsuit ♠ spadesuit ♭ flat ♮ natural ♯ sharp ✓ checkmark ✠ maltese \
    ∁ complement ð eth ℧ mho Ⅎ Finv ⅁ Game 𝕜 Bbbk Ⓢ circledS Ⓡ circledR ′ prime ‵ backprime \
    √ surd ⟋ diagup ⟍ diagdown … ldots ⋯ cdots ⋮ vdots ⋱ ddots § S ¶ P £ pounds © copyright ¥ yen \
    ∑ sum ∏ prod ∐ coprod ∫ int ∬ iint ∭ iiint ⨌ iiiint ∮ oint ⋂ bigcap ⋃ bigcup ⨆ bigsqcup \
    ⋁ bigvee ⋀ bigwedge ⨀ bigodot ⨁ bigoplus ⨂ bigotimes ⨄ biguplus ± pm ∓ mp × times ÷ div \
    ⋅ cdot · cdotp ∗ ast ⋆ star ∘ circ ∙ bullet ∩ cap ∪ cup ⊎ uplus ⊓ sqcap ⊔ sqcup ∨ vee \
    ∨ lor ∧ wedge ∧ land ∖ setminus ≀ wr ⋄ diamond △ bigtriangleup ▽ bigtriangledown \
    ◁ triangleleft ▷ triangleright ⊕ oplus ⊖ ominus ⊗ otimes ⊘ oslash ⊙ odot ◯ bigcirc \
    † dagger † dag ‡ ddagger ‡ ddag ⨿ amalg ∔ dotplus ⋒ Cap ⋒ doublecap ⋓ Cup ⋓ doublecup \
    ⊼ barwedge ⊻ veebar ⩞ doublebarwedge ⊟ boxminus ⊠ boxtimes ⊡ boxdot ⊞ boxplus \
    ⋇ divideontimes ⋉ ltimes ⋊ rtimes ⋋ leftthreetimes ⋌ rightthreetimes ⋏ curlywedge \
    ⋎ curlyvee ⊝ circleddash ⊛ circledast ⊚ circledcirc ⊺ intercal ≤ leq ≤ le ≥ geq ≥ ge ≠ neq \
    ≠ ne ≡ equiv ∼ sim ≃ simeq ≈ approx ≅ cong ≍ asymp ≐ doteq ∝ propto ≺ prec ≻ succ ⪯ preceq \
    ⪰ succeq ≪ ll ≫ gg ⊂ subset ⊃ supset ⊆ subseteq ⊇ supseteq ⊏ sqsubset ⊐ sqsupset \
    ⊑ sqsubseteq ⊒ sqsupseteq ∈ in ∉ notin ∋ ni ∋ owns ⊢ vdash ⊣ dashv ⊨ models ⟂ perp ∣ mid \
    ∥ parallel ⋈ bowtie ⋈ Join ⌣ smile ⌢ frown ≦ leqq ≧ geqq ⩽ leqslant ⩾ geqslant \
    ⪕ eqslantless ⪖ eqslantgtr ≲ lesssim ≳ gtrsim ⪅ lessapprox ⪆ gtrapprox ≊ approxeq \
    ⋖ lessdot ⋗ gtrdot ⋘ lll ⋘ llless ⋙ ggg ⋙ gggtr ≶ lessgtr ≷ gtrless ⋚ lesseqgtr \
    ⋛ gtreqless ⪋ lesseqqgtr ⪌ gtreqqless ≑ doteqdot ≑ Doteq ≓ risingdotseq ≒ fallingdotseq \
    ∽ backsim ⋍ backsimeq ≂ eqsim ⫅ subseteqq ⫆ supseteqq ⋐ Subset ⋑ Supset ≼ preccurlyeq \
    ≽ succcurlyeq ⋞ curlyeqprec ⋟ curlyeqsucc ≾ precsim ≿ succsim ⪷ precapprox ⪸ succapprox \
    △ vartriangle ⊲ vartriangleleft ⊲ lhd ⊳ vartriangleright ⊳ rhd ⊴ trianglelefteq ⊴ unlhd \
    ⊵ trianglerighteq ⊵ unrhd ⊨ vDash ⊩ Vdash ⊪ Vvdash ≏ bumpeq ≎ Bumpeq ≖ eqcirc ≗ circeq \
    ≜ triangleq ≬ between ⋔ pitchfork ϶ backepsilon ∴ therefore ∵ because ≮ nless ≯ ngtr \
    ≰ nleq ≱ ngeq ⪇ lneq ⪈ gneq ≨ lneqq ≩ gneqq ⋦ lnsim ⋧ gnsim ⪉ lnapprox ⪊ gnapprox ⊀ nprec \
    ⊁ nsucc ⋠ npreceq ⋡ nsucceq ⪵ precneqq ⪶ succneqq ⋨ precnsim ⋩ succnsim ⪹ precnapprox \
    ⪺ succnapprox ≁ nsim ≇ ncong ∤ nmid ∦ nparallel ⊬ nvdash ⊭ nvDash ⊮ nVdash ⊯ nVDash \
    ⋪ ntriangleleft ⋫ ntriangleright ⋬ ntrianglelefteq ⋭ ntrianglerighteq ⊈ nsubseteq \
    ⊉ nsupseteq ⊊ subsetneq ⊋ supsetneq ⫋ subsetneqq ⫌ supsetneqq ← leftarrow ← gets → to \
    → rightarrow ↔ leftrightarrow ⇐ Leftarrow ⇒ Rightarrow ⇔ Leftrightarrow ⟵ longleftarrow \
    ⟶ longrightarrow ⟷ longleftrightarrow ⟸ Longleftarrow ⟹ Longrightarrow \
    ⟺ Longleftrightarrow ↦ mapsto ⟼ longmapsto ↩ hookleftarrow ↪ hookrightarrow ↑ uparrow \
    ↓ downarrow ↕ updownarrow ⇑ Uparrow ⇓ Downarrow ⇕ Updownarrow ↗ nearrow ↘ searrow \
    ↙ swarrow ↖ nwarrow ↼ leftharpoonup ↽ leftharpoondown ⇀ rightharpoonup ⇁ rightharpoondown \
    ⇌ rightleftharpoons ⇋ leftrightharpoons ⇢ dashrightarrow ⇠ dashleftarrow ⇇ leftleftarrows \
    ⇉ rightrightarrows ⇆ leftrightarrows ⇄ rightleftarrows ⇚ Lleftarrow ⇛ Rrightarrow \
    ↞ twoheadleftarrow ↠ twoheadrightarrow ↢ leftarrowtail ↣ rightarrowtail ↫ looparrowleft \
    ↬ looparrowright ↶ curvearrowleft ↷ curvearrowright ↺ circlearrowleft ↻ circlearrowright \
    ↰ Lsh ↱ Rsh ⇈ upuparrows ⇊ downdownarrows ↿ upharpoonleft ↾ upharpoonright ↾ restriction \
    ⇃ downharpoonleft ⇂ downharpoonright ⊸ multimap ⇝ rightsquigarrow ⇝ leadsto \
    ↭ leftrightsquigarrow ↚ nleftarrow ↛ nrightarrow ⇍ nLeftarrow ⇏ nRightarrow \
    ↮ nleftrightarrow ⇎ nLeftrightarrow ⟨ langle ⟩ rangle ⌈ lceil ⌉ rceil ⌊ lfloor ⌋ rfloor \
    ⟮ lgroup ⟯ rgroup ⎰ lmoustache ⎱ rmoustache ⌜ ulcorner ⌝ urcorner ⌞ llcorner ⌟ lrcorner \
    ‖ | { { } } # # $ $ % % & & _ _ \\ backslash";

/// Further commands for delimiters and dots.
const OTHER_SYMBOLS: &str = "vert Vert lvert rvert lVert rVert lbrace rbrace lbrack rbrack dots \
    dotsb dotsc dotsi dotsm dotso ldotp colon iff implies impliedby";

/// Characters that look like others, and are written as those.
const LOOKALIKES: [(char, char); 14] = [
    ('−', '-'),
    ('–', '-'),
    ('‐', '-'),
    ('∶', ':'),
    ('∕', '/'),
    ('⁄', '/'),
    ('µ', 'μ'),
    ('∆', 'Δ'),
    ('\u{2126}', 'Ω'),
    ('•', '∙'),
    ('\u{2329}', '⟨'),
    ('\u{232a}', '⟩'),
    ('〈', '⟨'),
    ('〉', '⟩'),
];

/// The Greek letters that have no command, and the Latin ones that TeX uses for them.
const GREEK_AS_LATIN: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"];

const FUNCTIONS: &str = "arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln \
    log sec sin sinh tan tanh";
const FUNCTIONS_WITH_LIMITS: &str = "det gcd inf lim liminf limsup max min Pr sup";

struct Index {
    commands: FxHashMap<char, &'static str>,
    chars: FxHashMap<&'static str, char>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index { commands: FxHashMap::default(), chars: FxHashMap::default() };
    let mut words = SYMBOLS.split(' ');
    while let Some((symbol, command)) = words.next().zip(words.next()) {
        let symbol = symbol.chars().next().unwrap_or_default();
        index.commands.entry(symbol).or_insert(command);
        index.chars.insert(command, symbol);
    }
    index
});

/// The character that TeX has for `c`, which is mostly `c`.
pub fn usual(c: char) -> char {
    let [greek, latin] = GREEK_AS_LATIN;
    let mut pairs = LOOKALIKES.into_iter().chain(greek.chars().zip(latin.chars()));
    pairs.find(|(other, _)| *other == c).map_or(c, |(_, usual)| usual)
}

/// The command for a character that cannot be typed in a formula.
pub fn command(c: char) -> Option<&'static str> {
    INDEX.commands.get(&c).copied()
}

pub fn is_symbol(command: &str) -> bool {
    INDEX.chars.contains_key(command) || is_listed(OTHER_SYMBOLS, command)
}

pub fn is_function(name: &str) -> bool {
    is_listed(FUNCTIONS, name) || takes_limits(name)
}

/// Whether a function has its scripts under it in a display. `name` may have a space, as `lim inf`.
pub fn takes_limits(name: &str) -> bool {
    is_listed(FUNCTIONS_WITH_LIMITS, &name.replace(char::is_whitespace, ""))
}

pub fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

#[cfg(test)]
mod tests {
    use doc_model::Formula;

    use super::*;

    #[test]
    fn the_parser_knows_every_command_that_is_written() {
        let others = [OTHER_SYMBOLS, FUNCTIONS, FUNCTIONS_WITH_LIMITS];
        let names =
            others.iter().flat_map(|list| list.split(' ')).chain(INDEX.chars.keys().copied());
        let is_unknown =
            |name: &&str| crate::to_mathml(Formula::new(&format!("\\{name}"), false)).is_none();
        assert_eq!(names.filter(is_unknown).collect::<Vec<_>>(), [""; 0]);
    }
}

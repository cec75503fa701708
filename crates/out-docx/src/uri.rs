//! Makes the target of a relationship a valid URI reference, as the package's schema demands.

/// `href` with percent escapes for what a URI cannot hold. Escapes that it has are kept.
pub fn uri(href: &str) -> String {
    let href = doc_office::escape_url(href);
    // Square brackets belong around an IPv6 host, and nowhere else.
    let host = href.find("://[").filter(|&at| !href[..at].contains(['/', '?', '#']));
    let host = host.and_then(|at| {
        let start = at + "://".len();
        let end = start + href[start..].find(']')?;
        let is_address = |c: char| c.is_ascii_hexdigit() || matches!(c, ':' | '.');
        href[start + 1..end].chars().all(is_address).then_some(start..=end)
    });
    let fragment = href.find('#');
    let mut out = String::with_capacity(href.len());
    for (at, c) in href.char_indices() {
        let is_barred = match c {
            '%' => !href.get(at + 1..at + 3).is_some_and(is_hexadecimal),
            '[' | ']' => !host.as_ref().is_some_and(|host| host.contains(&at)),
            '#' => fragment != Some(at),
            _ => matches!(c, '<' | '>' | '{' | '}' | '|' | '^' | '`'),
        };
        if is_barred {
            out.push_str(&format!("%{:02X}", c as u32));
        } else {
            out.push(c);
        }
    }
    out
}

fn is_hexadecimal(digits: &str) -> bool {
    digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

#[cfg(test)]
mod tests {
    use super::uri;

    #[test]
    fn what_a_uri_cannot_hold_is_escaped_once() {
        assert_eq!(uri("http://example.org/<app>/100%"), "http://example.org/%3Capp%3E/100%25");
        assert_eq!(
            uri("mailto:a@example.org?subject=[tea]"),
            "mailto:a@example.org?subject=%5Btea%5D"
        );
        assert_eq!(uri("a%20b c.html#d#{e}"), "a%20b%20c.html#d%23%7Be%7D");
        assert_eq!(uri("http://[2001:db8::1]/[a]"), "http://[2001:db8::1]/%5Ba%5D");
    }
}

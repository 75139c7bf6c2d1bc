app [] { pf: platform "cli" }

import pf.Url

change = |text, step| Url.to_str(step(Url.from_str(text)))
append = |text, more| change(text, |url| Url.append(url, more))
read = |text, part| part(Url.from_str(text))

expect Inspect.to_str(Url.from_str("u")) == "(@Url \"u\")"
expect change("a b", |url| Url.reserve(url, 100)) == "a b"

expect append("http://h/a?q#f", "b c/d-e") == "http://h/a/b%20c/d%2De?q#f"
expect append("h#f?g", "a") == "h#f/a?g"
expect append("h#f#g", "._~") == "h/._~#f#g"
expect List.map([("h/", "/a"), ("h/", "a"), ("h", "/a")], |(a, b)| append(a, b)) == ["h/a", "h/a", "h/a"]
expect (append("", "a"), append("h", ""), append("h//", "//a")) == ("a", "h", "h///a")
expect append("", "Ö") == "%C3%96"

expect change("h?a=1#f", |url| Url.append_param(url, "k", "é &")) == "h?a=1&k=%C3%A9%20%26#f"
expect change("h#f?g", |url| Url.append_param(url, "=", "")) == "h?%3D=#f?g"

expect List.map(["h?a?b#f", "h#f?g", "h"], |text| read(text, Url.query)) == ["b", "", ""]
expect change("h?a#f", |url| Url.with_query(url, "b c")) == "h?b c#f"
expect change("h#f", |url| Url.with_query(url, "b")) == "h?b#f"
expect change("h?a#f", |url| Url.with_query(url, "")) == "h#f"
expect read("h#f?", Url.has_query) and !read("h#f", Url.has_query)
expect Dict.to_list(read("h?a=1&b&a=%20=2", Url.query_params)) == [("a", "%20=2"), ("b", "")]
expect Dict.to_list(read("h", Url.query_params)) == [("", "")]

expect List.map(["h#a#b", "h"], |text| read(text, Url.fragment)) == ["b", ""]
expect change("h?q#a", |url| Url.with_fragment(url, "b c")) == "h?q#b c"
expect change("h?q#a", |url| Url.with_fragment(url, "")) == "h?q"
expect read("#", Url.has_fragment) and !read("h?", Url.has_fragment)

expect read("https://h.org/a/b?q#f", Url.path) == "h.org/a/b"
expect List.map(["/a:b#f", "mailto:me", "a/b"], |text| read(text, Url.path)) == ["/a:b", "me", "a/b"]

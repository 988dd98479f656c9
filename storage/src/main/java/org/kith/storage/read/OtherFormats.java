package org.kith.storage.read;

import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Knows the formats that people take for RDF and that are not read. No valid RDF file starts like any of them. */
final class OtherFormats {
    private static final String HDT_MAGIC = "24484454";
    private static final String COMMENTS = "(?:\\s++|[#!].*+)*+";
    private static final String CONVERT = "; save it as RDF/XML or Turtle, with Protege or 'robot convert'";

    private static final Map<Pattern, String> BY_START = ImmutableMap.of(
            Pattern.compile("version https://git-lfs"),
            "is a Git LFS pointer, not the data; run git lfs pull",
            Pattern.compile(COMMENTS + "(?:(?:format-version|data-version|ontology): |\\[(?:Term|Typedef)])"),
            "is in the OBO format, which is not RDF" + CONVERT,
            Pattern.compile("(?s)(?!.*\"@context\")\\s*+\\{\\s*+\"graphs\"\\s*+:\\s*+\\["),
            "is OBO Graphs JSON, which is not RDF" + CONVERT,
            Pattern.compile(COMMENTS + "(?:Prefix|Ontology)\\s*+\\("),
            "is in OWL's functional syntax, which is not RDF" + CONVERT,
            Pattern.compile(COMMENTS + "(?:Prefix:\\s++[\\w.-]*+:|Ontology:\\s|Class:\\s)"),
            "is in OWL's Manchester syntax, which is not RDF" + CONVERT);

    // RDF/XML may have owl:Ontology as its root too, but without this attribute and these children.
    private static final Pattern OWL_XML = Pattern.compile(
            "\\sontologyIRI\\s*=|<(?:\\w+:)?(?:Prefix\\s+(?:name|IRI)\\s*=|Declaration>|Class\\s+(?:abbreviated)?IRI\\s*=)");

    private OtherFormats() {}

    /** What the file is and what to do about it, if it is in one of these formats. */
    static Optional<String> describe(Source source) {
        if (source.magic().startsWith(HDT_MAGIC)) {
            return Optional.of("is HDT, which is not read; turn it into N-Triples with hdt2rdf");
        }
        String head = source.head();
        String root = Syntaxes.xmlRoot(head);
        if (root.equalsIgnoreCase("html")) {
            return Optional.of("is a web page, not RDF; download the raw file");
        }
        if (root.equals("Ontology") && OWL_XML.matcher(head).find()) {
            return Optional.of("is OWL/XML, which is not RDF" + CONVERT);
        }
        return BY_START.entrySet().stream()
                .filter(format -> format.getKey().matcher(head).lookingAt())
                .map(Map.Entry::getValue)
                .findFirst();
    }
}

package org.kith.shell.input;

import java.util.List;

/** The kind of a piece of SPARQL by its first keyword, whether or not it is valid. */
public enum SparqlKind {
    /** Only blanks and comments. */
    NOTHING,
    /** Only PREFIX and BASE. */
    DECLARATIONS,
    UPDATE,
    QUERY;

    public static SparqlKind of(String sparql) {
        if (sparql.lines().allMatch(Words::isBlankOrComment)) {
            return NOTHING;
        }
        List<String> body = SparqlOutline.of(sparql).body();
        if (body.isEmpty()) {
            return DECLARATIONS;
        }
        return body.get(0).matches("INSERT|DELETE|WITH|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY") ? UPDATE : QUERY;
    }
}

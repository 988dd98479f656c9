package org.kith.shell.http;

import com.google.common.base.Ascii;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.jena.atlas.web.AcceptList;
import org.apache.jena.atlas.web.MediaType;
import org.apache.jena.fuseki.DEF;
import org.apache.jena.fuseki.servlets.Responses;
import org.apache.jena.fuseki.system.ConNeg;
import org.apache.jena.riot.web.HttpNames;

/** The media type in which Fuseki will write an answer. This repeats Fuseki's choice, which it does not expose in advance. */
final class Negotiation {
    private Negotiation() {}

    static Optional<String> forRows(HttpServletRequest request) {
        return choose(request, Responses.shortNamesResultSet, DEF.rsOfferTable, DEF.acceptResultSetXML);
    }

    static Optional<String> forGraph(HttpServletRequest request) {
        return parameter(request, HttpNames.paramForceAccept)
                .or(() -> choose(request, Responses.shortNamesGraph, DEF.constructOffer, DEF.acceptTurtle));
    }

    static boolean isForced(HttpServletRequest request) {
        return parameter(request, HttpNames.paramForceAccept).isPresent();
    }

    private static Optional<String> choose(
            HttpServletRequest request, Map<String, String> shortNames, AcceptList offer, MediaType usual) {
        return parameter(request, HttpNames.paramOutput1, HttpNames.paramOutput2, HttpNames.paramOutput3)
                .map(name -> shortNames.getOrDefault(Ascii.toLowerCase(name), name))
                .or(() -> Optional.ofNullable(ConNeg.chooseContentType(request, offer, usual))
                        .map(MediaType::getContentTypeStr));
    }

    private static Optional<String> parameter(HttpServletRequest request, String... names) {
        return Stream.of(names)
                .map(request::getParameter)
                .filter(Objects::nonNull)
                .map(String::trim)
                .filter(value -> !value.isEmpty())
                .findFirst();
    }
}

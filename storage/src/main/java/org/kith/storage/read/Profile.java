package org.kith.storage.read;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.irix.IRIException;
import org.apache.jena.irix.IRIxResolver;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.system.FactoryRDFStd;
import org.apache.jena.riot.system.ParserProfileStd;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;

/** How a parser makes terms: as Jena does, but with repeatable blank nodes, and repairing IRIs that Jena refuses. */
final class Profile extends ParserProfileStd {
    private final Complaints complaints;
    private final String base;
    private final boolean baseGuessed;
    private final boolean alwaysRepairs;

    private BooleanSupplier atEnd = () -> false;
    private boolean warnedOfBase;
    private long line;

    Profile(Source source, Lang syntax, ReadOptions options, Complaints complaints) {
        super(
                new Labels(),
                complaints,
                resolver(source, syntax, options),
                PrefixMapFactory.create(),
                RIOT.getContext(),
                true,
                false);
        this.complaints = complaints;
        this.base = Objects.requireNonNullElse(options.base(), source.iri());
        this.baseGuessed = options.base() == null;
        this.alwaysRepairs = syntax.equals(Lang.JSONLD);
    }

    private static IRIxResolver resolver(Source source, Lang syntax, ReadOptions options) {
        boolean hasBase = !List.of(Lang.NTRIPLES, Lang.NQUADS, Lang.RDFJSON).contains(syntax);
        String base = options.base() == null && hasBase ? source.iri() : options.base();
        try {
            return IRIxResolver.create()
                    .base(base)
                    .resolve(!syntax.equals(Lang.RDFJSON) || base != null)
                    .allowRelative(base == null)
                    .build();
        } catch (IRIException e) {
            throw new KithException(
                    base + ": cannot be the base IRI: " + e.getMessage() + "; give another with --base", e);
        }
    }

    String base() {
        return base;
    }

    Complaints complaints() {
        return complaints;
    }

    /** A fault at the last place that the parser named. */
    Fault fault(@Nullable String cause) {
        return new Fault(cause, line, 0);
    }

    void at(long current) {
        line = current;
    }

    /** Lenient parsers let the last dot be left out, and so would take a file cut off in the middle of a name. */
    void strictWhen(BooleanSupplier end) {
        atEnd = end;
    }

    @Override
    public boolean isStrictMode() {
        return atEnd.getAsBoolean();
    }

    @Override
    public String resolveIRI(String written, long line, long column) {
        at(line);
        boolean spaced = written.indexOf(' ') >= 0 || written.indexOf('\t') >= 0;
        String iri = spaced && (alwaysRepairs || complaints.sawSpaceInIri()) ? repair(written) : written;
        return Iris.isPlain(iri) ? iri : super.resolveIRI(iri, line, column);
    }

    String repair(String written) {
        String repaired = Iris.repair(written);
        complaints.warn("repaired", fault("<" + written + "> is not a valid IRI, and was read as <" + repaired + ">"));
        return repaired;
    }

    /** Says once that the file's place has become part of its data. */
    void noticeBase(Node term) {
        if (baseGuessed
                && !warnedOfBase
                && term.isURI()
                && term.getURI().startsWith("file:")
                && term.getURI().startsWith(base.substring(0, base.lastIndexOf('/') + 1))) {
            warnedOfBase = true;
            complaints.warn(
                    "base", fault("relative IRIs were resolved against the file's own IRI; --base gives another"));
        }
    }

    @Override
    protected void checkTriple(Node subject, Node predicate, Node object, long line, long column) {
        at(line);
        super.checkTriple(subject, predicate, object, line, column);
    }

    /** Blank nodes keep the file's own labels here, and those without one are counted. */
    private static final class Labels extends FactoryRDFStd {
        private long anonymous;

        @Override
        public Node createBlankNode(String label) {
            return NodeFactory.createBlankNode(label);
        }

        @Override
        public Node createBlankNode() {
            // No syntax allows this character in a label.
            return NodeFactory.createBlankNode("\0" + anonymous++);
        }
    }
}

package org.kith.storage.read.parse;

import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.jena.atlas.lib.Cache;
import org.apache.jena.atlas.lib.CacheFactory;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.TextDirection;
import org.apache.jena.irix.IRIx;
import org.apache.jena.irix.IRIxResolver;
import org.apache.jena.langtagx.LangTagX;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.system.FactoryRDFStd;
import org.apache.jena.riot.system.ParserProfileStd;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.riot.system.RiotLib;
import org.jspecify.annotations.Nullable;
import org.kith.storage.read.ReadOptions;
import org.kith.storage.read.Source;
import org.kith.storage.term.LanguageTags;
import org.kith.storage.term.Surrogates;

/** How a parser makes terms: with repeatable blank nodes, and refusing none. {@link TermChecks} judges them later. */
public final class TermFactory extends ParserProfileStd {
    private static final List<Lang> WITHOUT_BASE =
            List.of(Lang.NTRIPLES, Lang.NQUADS, Lang.RDFJSON, Lang.RDFTHRIFT, Lang.RDFPROTO);
    private static final int CACHED_IRIS = 512;

    private final ParserErrors complaints;
    private final String documentBase;
    private final boolean baseGuessed;
    private final Cache<String, String> resolved = CacheFactory.createSimpleCache(CACHED_IRIS);

    private @Nullable IRIx base;
    private BooleanSupplier atEnd = () -> false;
    private boolean baseUsed;
    private boolean warnedOfBase;
    private long line;

    public TermFactory(Source source, Lang syntax, ReadOptions options, ParserErrors complaints) {
        super(
                new Labels(),
                complaints,
                IRIxResolver.create().noBase().build(),
                PrefixMapFactory.create(),
                RIOT.getContext(),
                true,
                false);
        this.complaints = complaints;
        this.documentBase = Objects.requireNonNullElse(options.base(), source.iri());
        this.baseGuessed = options.base() == null;
        this.base = baseGuessed && WITHOUT_BASE.contains(syntax) ? null : initialBase();
    }

    /** The base before the file declares one. */
    String documentBase() {
        return documentBase;
    }

    IRIx initialBase() {
        return new LenientIri(documentBase, this::markBaseUsed);
    }

    /** Records that a relative IRI was resolved against the {@link #documentBase}. */
    void markBaseUsed() {
        baseUsed = true;
    }

    void base(IRIx declared) {
        if (!declared.equals(base)) {
            base = declared;
            resolved.clear();
        }
    }

    @Override
    public void setBaseIRI(String declared) {
        base(Iris.base(declared));
    }

    @Override
    public @Nullable String getBaseURI() {
        return base == null ? null : base.str();
    }

    ParserErrors complaints() {
        return complaints;
    }

    /** A fault at the last place that the parser named. */
    public SyntaxFault fault(@Nullable String cause) {
        return new SyntaxFault(cause, line, 0);
    }

    SyntaxFault halfSurrogatePair() {
        return SyntaxFault.halfSurrogatePair(line, 0);
    }

    /** Warns at the last place that the parser named. Of each kind, the user sees the first and a count. */
    void warn(String kind, String doubt) {
        complaints.warn(kind, fault(doubt));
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

    /** Jena calls this for prefixes, bases and datatypes. They are repaired at once, before more is added to them. */
    @Override
    public String resolveIRI(String written, long line, long column) {
        at(line);
        return repairIri(resolve(written));
    }

    @Override
    public Node createURI(String written, long line, long column) {
        at(line);
        return getFactorRDF().createURI(resolve(written));
    }

    /** Only a relative IRI changes, and only if there is a base. */
    String resolve(String written) {
        IRIx current = base;
        return current == null || Iris.hasScheme(written) || RiotLib.isBNodeIRI(written)
                ? written
                : resolved.get(written, relative -> current.resolve(relative).str());
    }

    String repairIri(String written) {
        if (!Iris.hasSpace(written)) {
            return written;
        }
        String repaired = Iris.repair(written);
        warn("repaired", "<" + written + "> is not a valid IRI, and was read as <" + repaired + ">");
        return repaired;
    }

    String repairLanguage(String written) {
        if (Surrogates.firstUnpaired(written) >= 0) {
            throw halfSurrogatePair();
        }
        String repaired = LanguageTags.repair(written);
        if (!repaired.equals(written)) {
            String outcome = repaired.isEmpty() ? "left out" : "read as " + LangTagX.formatLanguageTag(repaired);
            warn("language", "\"" + written + "\" is not a valid language tag, and was " + outcome);
        }
        return repaired;
    }

    @Override
    public Node createLangLiteral(String lexical, String tag, long line, long column) {
        if (tag.endsWith("--ltr") || tag.endsWith("--rtl")) {
            int split = tag.lastIndexOf("--");
            return createLangDirLiteral(lexical, tag.substring(0, split), tag.substring(split + 2), line, column);
        }
        at(line);
        return NodeFactory.createLiteralLang(lexical, repairLanguage(tag));
    }

    @Override
    public Node createLangDirLiteral(String lexical, String tag, String direction, long line, long column) {
        at(line);
        if (!TextDirection.isValid(direction)) {
            throw new SyntaxFault("\"" + direction + "\" is no base direction; write ltr or rtl", line, column);
        }
        String language = repairLanguage(tag);
        return language.isEmpty()
                ? NodeFactory.createLiteralString(lexical)
                : NodeFactory.createLiteralDirLang(lexical, language, direction);
    }

    @Override
    public Node createTypedLiteral(String lexical, RDFDatatype datatype, long line, long column) {
        return NodeFactory.createLiteralDT(lexical, datatype);
    }

    /** Warns once if the file's own location has become part of a term, by way of a relative IRI. */
    public void noticeBase(Node term) {
        if (baseGuessed
                && baseUsed
                && !warnedOfBase
                && term.isURI()
                && term.getURI().startsWith("file:")
                && term.getURI().startsWith(documentBase.substring(0, documentBase.lastIndexOf('/') + 1))) {
            warnedOfBase = true;
            warn("base", "relative IRIs were resolved against the file's own IRI; --base gives another");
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

package org.kith.shell.format;

import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.atlas.io.AWriter;
import org.apache.jena.atlas.io.IndentedLineBuffer;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFormatterTTL;
import org.apache.jena.riot.out.NodeToLabel;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;

/** Spells terms as Turtle. Jena's own formatter would shorten {@code "-"^^xsd:integer} to a bare {@code -}. */
public class TurtleTerms extends NodeFormatterTTL {
    /** From Turtle's grammar. */
    private static final Map<String, Pattern> BARE = Map.of(
            XSDDatatype.XSDinteger.getURI(), Pattern.compile("[+-]?\\d+"),
            XSDDatatype.XSDdecimal.getURI(), Pattern.compile("[+-]?\\d*+\\.\\d+"),
            XSDDatatype.XSDdouble.getURI(), Pattern.compile("[+-]?(?:\\d++\\.?\\d*+|\\.\\d++)[eE][+-]?\\d+"),
            XSDDatatype.XSDboolean.getURI(), Pattern.compile("true|false"));

    /** Without prefixes, and numbering the blank nodes from 0. */
    public TurtleTerms() {
        this(PrefixMapFactory.create(), NodeToLabel.createScopeByDocument());
    }

    public TurtleTerms(PrefixMap prefixes, NodeToLabel blankLabels) {
        super(null, prefixes, blankLabels);
    }

    /** The subject, predicate and object. */
    public static Stream<Node> of(Triple triple) {
        return Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject());
    }

    public String spell(Node term) {
        var text = new IndentedLineBuffer();
        format(text, term);
        return text.asString();
    }

    /** Whether the literal is a number or a boolean whose text alone tells its datatype. */
    static boolean isBare(String lexical, String datatype) {
        Pattern bare = BARE.get(datatype);
        return bare != null && bare.matcher(lexical).matches();
    }

    @Override
    protected boolean writeLiteralAbbreviated(AWriter out, String lexical, String datatype) {
        return isBare(lexical, datatype) && super.writeLiteralAbbreviated(out, lexical, datatype);
    }
}

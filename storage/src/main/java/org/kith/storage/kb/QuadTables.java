package org.kith.storage.kb;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.common.primitives.Bytes;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.atlas.lib.tuple.TupleFactory;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.dboe.index.RangeIndex;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;
import org.apache.jena.tdb2.store.tupletable.TupleIndexRecord;
import org.apache.jena.tdb2.store.tupletable.TupleTable;
import org.kith.storage.term.Surrogates;
import org.kith.storage.term.Terms;

/**
 * Quads in TDB2's tables, within a transaction. TDB2 keeps numbers and dates by value, which changes how they were
 * written and corrupts large integers. So it is shown only IRIs, blank nodes and strings; any other term is wrapped
 * as a literal that holds the term's exact bytes.
 *
 * <p>Only each table's first index, SPO or GSPO, is read and written. TDB2 insists on having others; they are empty, or
 * stale in a database of format 1, until compaction drops their rows.
 */
final class QuadTables {
    private static final RDFDatatype WRAPPED = NodeFactory.getType("urn:kith:term");

    // The prefix table shares the quads' transactions, and is no part of the data.
    private static final String SIZE = "size";
    private static final String UNPUBLISHED = "unpublished";
    private static final String UNLOADING = "unloading";
    private static final String NOTE = "urn:kith:";

    // No real graph is named by a literal. Its rows have a quad's graph and subject together as their subject.
    private static final Node WITHDRAWN = NodeFactory.createLiteralString("withdrawn");

    private static final int PAGE = 4096;

    private static final int REMEMBERED_TERMS = 1 << 16;

    private final Map<Node, NodeId> ids = new HashMap<>();
    private final Map<NodeId, Node> terms = new HashMap<>();
    private final NodeTupleTable triples;
    private final NodeTupleTable quads;
    private final BufferedTermFile termFile;
    private final NodeTable nodes;
    private final PrefixMap notes;
    private final boolean startedEmpty;

    QuadTables(DatasetGraphTDB database) {
        triples = database.getTripleTable().getNodeTupleTable();
        quads = database.getQuadTable().getNodeTupleTable();
        // TDB2 inlines none of the terms that it is shown, so nothing is lost by going below that layer.
        NodeTableTRDF shared = (NodeTableTRDF) triples.getNodeTable().baseNodeTable();
        termFile = new BufferedTermFile(shared);
        nodes = new NodeTableTRDF(shared.getIndex(), termFile);
        notes = database.prefixes();
        startedEmpty = size() == 0;
    }

    /** Returns whether the quad was new. */
    boolean add(Quad quad) {
        NodeId subject = id(quad.getSubject());
        NodeId predicate = id(quad.getPredicate());
        NodeId object = id(quad.getObject());
        return (quad.isTriple() || quad.isDefaultGraph())
                ? add(triples.getTupleTable(), TupleFactory.create3(subject, predicate, object))
                : add(quads.getTupleTable(), TupleFactory.create4(id(quad.getGraph()), subject, predicate, object));
    }

    private boolean add(TupleTable table, Tuple<NodeId> row) {
        RangeIndex tree = ((TupleIndexRecord) table.getIndex(0).baseTupleIndex()).getRangeIndex();
        byte[] key = new byte[row.len() * NodeId.SIZE];
        for (int i = 0; i < row.len(); i++) {
            NodeIdFactory.set(row.get(i), key, i * NodeId.SIZE);
        }
        var record = tree.getRecordFactory().create(key);
        // Inserting a row that is there would copy its committed block for nothing.
        return (startedEmpty || !tree.contains(record)) && tree.insert(record);
    }

    /** Moves a quad to the withdrawn ones, and returns whether it was here. */
    boolean withdraw(Quad quad) {
        boolean named = !quad.isTriple() && !quad.isDefaultGraph();
        NodeId subject = known(quad.getSubject());
        NodeId predicate = known(quad.getPredicate());
        NodeId object = known(quad.getObject());
        TupleTable table = (named ? quads : triples).getTupleTable();
        Tuple<NodeId> row = named
                ? TupleFactory.create4(known(quad.getGraph()), subject, predicate, object)
                : TupleFactory.create3(subject, predicate, object);
        if (row.stream().anyMatch(NodeId::isDoesNotExist)
                || !table.getIndex(0).find(row).hasNext()) {
            return false;
        }
        table.getIndex(0).delete(row);
        byte[] both = Bytes.concat(
                Terms.encode(named ? quad.getGraph() : Quad.defaultGraphIRI), Terms.encode(quad.getSubject()));
        quads.getTupleTable()
                .getIndex(0)
                .add(TupleFactory.create4(id(WITHDRAWN), nodes.getAllocateNodeId(wrap(both)), predicate, object));
        return true;
    }

    Iterator<Quad> withdrawn() {
        return Iterators.transform(rowsIn(WITHDRAWN), row -> {
            ByteBuffer both = unwrap(nodes.getNodeForNodeId(row.get(1)));
            return Quad.create(Terms.decode(both), Terms.decode(both), term(row.get(2)), term(row.get(3)));
        });
    }

    void forgetWithdrawn() {
        while (hasGraph(WITHDRAWN)) {
            ImmutableList.copyOf(Iterators.limit(rowsIn(WITHDRAWN), PAGE))
                    .forEach(quads.getTupleTable().getIndex(0)::delete);
        }
    }

    boolean hasGraph(Node name) {
        return rowsIn(name).hasNext();
    }

    private Iterator<Tuple<NodeId>> rowsIn(Node graph) {
        NodeId id = known(graph);
        NodeId any = NodeId.NodeIdAny;
        return NodeId.isDoesNotExist(id)
                ? Collections.emptyIterator()
                : quads.getTupleTable().getIndex(0).find(TupleFactory.create4(id, any, any, any));
    }

    /** In the order of the first indexes, SPO and GSPO. */
    Iterator<Quad> all() {
        NodeId withdrawn = known(WITHDRAWN);
        Iterator<Tuple<NodeId>> named = Iterators.filter(
                quads.getTupleTable().getIndex(0).all(), row -> !row.get(0).equals(withdrawn));
        return Iterators.concat(
                Iterators.transform(
                        triples.getTupleTable().getIndex(0).all(), row -> quad(Quad.defaultGraphIRI, row, 0)),
                Iterators.transform(named, row -> quad(term(row.get(0)), row, 1)));
    }

    private Quad quad(Node graph, Tuple<NodeId> row, int subject) {
        return Quad.create(graph, term(row.get(subject)), term(row.get(subject + 1)), term(row.get(subject + 2)));
    }

    private NodeId id(Node term) {
        return remember(ids, term, unseen -> nodes.getAllocateNodeId(stored(term)));
    }

    private static <K, V> V remember(Map<K, V> known, K key, Function<K, V> lookUp) {
        if (known.size() == REMEMBERED_TERMS) {
            known.clear();
        }
        return known.computeIfAbsent(key, lookUp);
    }

    /** The id, without making one for a term that has none. */
    private NodeId known(Node term) {
        return nodes.getNodeIdForNode(stored(term));
    }

    private static Node stored(Node term) {
        return isSafe(term) ? term : wrap(Terms.encode(term));
    }

    private static Node wrap(byte[] bytes) {
        return NodeFactory.createLiteralDT(Base64.getEncoder().encodeToString(bytes), WRAPPED);
    }

    private static ByteBuffer unwrap(Node wrapped) {
        return ByteBuffer.wrap(Base64.getDecoder().decode(wrapped.getLiteralLexicalForm()));
    }

    private static boolean isSafe(Node term) {
        if (term.isLiteral()) {
            boolean string = term.getLiteralLanguage().isEmpty()
                    ? term.getLiteralDatatype().equals(XSDDatatype.XSDstring)
                    : term.getLiteralBaseDirection() == null;
            return string && survivesUtf8(term.getLiteralLexicalForm());
        }
        return term.isURI() ? survivesUtf8(term.getURI()) : term.isBlank() && survivesUtf8(term.getBlankNodeLabel());
    }

    private static boolean survivesUtf8(String text) {
        return Surrogates.firstUnpaired(text) < 0;
    }

    private Node term(NodeId id) {
        return remember(terms, id, this::read);
    }

    private Node read(NodeId id) {
        Node stored = nodes.getNodeForNodeId(id);
        return stored.isLiteral() && stored.getLiteralDatatypeURI().equals(WRAPPED.getURI())
                ? Terms.decode(unwrap(stored))
                : stored;
    }

    /** Must come before the commit. */
    void flush() {
        termFile.flush();
    }

    void note(long size, boolean unpublished) {
        notes.add(SIZE, NOTE + size);
        notes.add(UNPUBLISHED, NOTE + unpublished);
    }

    long size() {
        String size = notes.get(SIZE);
        return size == null ? 0 : Long.parseLong(size.substring(NOTE.length()));
    }

    boolean unpublished() {
        return (NOTE + true).equals(notes.get(UNPUBLISHED));
    }

    void markUnloading() {
        notes.add(UNLOADING, NOTE + true);
    }

    boolean unloading() {
        return notes.containsPrefix(UNLOADING);
    }
}

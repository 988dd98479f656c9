package org.kith.storage.read.parse;

import java.io.IOException;
import java.io.InputStream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.protobuf.Protobuf2StreamRDF;
import org.apache.jena.riot.protobuf.wire.PB_RDF;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.thrift.TRDF;
import org.apache.jena.riot.thrift.Thrift2StreamRDF;
import org.apache.jena.riot.thrift.wire.RDF_StreamRow;
import org.apache.jena.riot.thrift.wire.RDF_Term;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TProtocol;

/** Reads RDF Thrift and RDF Protobuf row by row. Language tags are repaired in the rows, as Jena throws on odd ones. */
final class BinaryRdf {
    private final TermFactory profile;

    private BinaryRdf(TermFactory profile) {
        this.profile = profile;
    }

    /** @param in must support {@link InputStream#mark} */
    static void parse(InputStream in, Lang syntax, TermFactory profile, StreamRDF out) throws IOException, TException {
        if (syntax.equals(Lang.RDFPROTO)) {
            new BinaryRdf(profile).protobuf(in, out);
        } else {
            new BinaryRdf(profile).thrift(in, out);
        }
    }

    private void thrift(InputStream in, StreamRDF out) throws IOException, TException {
        TProtocol protocol = TRDF.protocol(in);
        Thrift2StreamRDF rows = new Thrift2StreamRDF(PrefixMapFactory.create(), out);
        // Jena's own loop takes an end in the middle of a row for the end of the file.
        for (in.mark(1); in.read() >= 0; in.mark(1)) {
            in.reset();
            RDF_StreamRow row = new RDF_StreamRow();
            row.read(protocol);
            if (row.isSetTriple()) {
                repair(row.getTriple().getO());
            } else if (row.isSetQuad()) {
                repair(row.getQuad().getO());
            }
            TRDF.visit(row, rows);
        }
    }

    private void repair(RDF_Term object) {
        if (object.isSetTripleTerm()) {
            repair(object.getTripleTerm().getO());
        } else if (object.isSetLiteral() && object.getLiteral().isSetLangtag()) {
            object.getLiteral()
                    .setLangtag(profile.repairLanguage(object.getLiteral().getLangtag()));
        }
    }

    private void protobuf(InputStream in, StreamRDF out) throws IOException {
        Protobuf2StreamRDF rows = new Protobuf2StreamRDF(PrefixMapFactory.create(), out);
        for (var row = PB_RDF.RDF_StreamRow.newBuilder(); row.mergeDelimitedFrom(in); row.clear()) {
            switch (row.getRowCase()) {
                case TRIPLE -> {
                    repair(row.getTripleBuilder().getOBuilder());
                    rows.visit(row.getTriple());
                }
                case QUAD -> {
                    repair(row.getQuadBuilder().getOBuilder());
                    rows.visit(row.getQuad());
                }
                case PREFIXDECL -> rows.visit(row.getPrefixDecl());
                case BASE -> rows.visit(row.getBase());
                case ROW_NOT_SET -> throw profile.fault("a row is empty, so the data is damaged");
            }
        }
    }

    private void repair(PB_RDF.RDF_Term.Builder object) {
        if (object.hasTripleTerm()) {
            repair(object.getTripleTermBuilder().getOBuilder());
        } else if (object.hasLiteral() && object.getLiteral().hasLangtag()) {
            object.getLiteralBuilder()
                    .setLangtag(profile.repairLanguage(object.getLiteral().getLangtag()));
        }
    }
}

package org.kith.storage;

import java.util.List;
import org.kith.overlay.service.Advertisement;
import org.kith.overlay.service.Contents;
import org.kith.overlay.service.PeerInformation;
import org.kith.overlay.share.Records;
import org.kith.storage.index.Index;
import org.kith.storage.kb.KnowledgeBase;

/** What the overlay's services tell others of an RDF peer. */
record AdvertisedContents(KnowledgeBase base) implements Contents {
    @Override
    public List<Advertisement> advertisements(String peerName) {
        long triples = base.size();
        var size = new Advertisement.Attribute("triples", Long.toString(triples));
        return triples == 0 ? List.of() : List.of(new Advertisement(Advertisement.Kind.KB, peerName, List.of(size)));
    }

    @Override
    public List<PeerInformation.Amount> storage(Records records) {
        return List.of(
                new PeerInformation.Amount("triples", base.size()),
                new PeerInformation.Amount("entries", Index.entries(records)));
    }
}

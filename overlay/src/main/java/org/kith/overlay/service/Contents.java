package org.kith.overlay.service;

import java.util.List;
import org.kith.overlay.share.Records;

/** What the application on a peer has to show. It is asked on the peer's worker, so it may read the disk. */
public interface Contents {
    /** Found by discovery in every group that the peer is in, without being published. Of kind {@code KB}. */
    List<Advertisement> advertisements(String peerName);

    List<PeerInformation.Amount> storage(Records records);
}

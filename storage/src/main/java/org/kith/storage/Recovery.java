package org.kith.storage;

import java.util.List;
import org.kith.overlay.share.Presumption;

/**
 * What an operator knows, that nodes cannot find out by themselves.
 *
 * @param presumption about the nodes that are silent
 * @param without the names of publishers that will not return. If lost keys cannot be restored without one of them, all
 *     that it published is given up, until it does return.
 */
public record Recovery(Presumption presumption, List<String> without) {
    public static final Recovery NONE = new Recovery(Presumption.NONE, List.of());
}

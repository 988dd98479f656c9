package org.kith.storage.index;

import java.util.List;
import org.kith.overlay.ring.Domain;

/** A usedInDomain reference: kept in a term's own domain, it names another that stores triples with the term. */
public record Reference(Domain usedIn, List<Role> roles) {}

/** The list of knowledge bases, kept in the DHT: who has one, where it listens, and how often it has changed. */
@NullMarked
package org.kith.storage.association.roster;

import org.jspecify.annotations.NullMarked;

/** SPARQL over a remote source of quads, in as few round trips as it can. */
@NullMarked
package org.kith.storage.sparql;

import org.jspecify.annotations.NullMarked;

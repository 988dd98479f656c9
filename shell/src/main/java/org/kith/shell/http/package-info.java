/** The SPARQL protocol over HTTP, on embedded Fuseki. */
@Internal
@NullMarked
package org.kith.shell.http;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;

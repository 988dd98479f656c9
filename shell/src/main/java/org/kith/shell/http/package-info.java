/** The SPARQL protocol over HTTP, on embedded Fuseki. */
@NullMarked
package org.kith.shell.http;

import org.jspecify.annotations.NullMarked;

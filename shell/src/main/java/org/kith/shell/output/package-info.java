/** What users see: replies as tables or as JSON, errors, progress and exit statuses. */
@NullMarked
package org.kith.shell.output;

import org.jspecify.annotations.NullMarked;

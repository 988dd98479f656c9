/** What users see: replies as tables or as JSON, errors, progress and exit statuses. */
@Internal
@NullMarked
package org.kith.shell.output;

import org.jspecify.annotations.NullMarked;
import org.kith.overlay.Internal;

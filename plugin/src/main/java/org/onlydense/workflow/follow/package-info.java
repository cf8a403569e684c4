/** The evidence from which a run that is still being written may be stopped. */
package org.onlydense.workflow.follow;

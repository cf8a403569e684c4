/** Turns what a model gives into the frames that users see, and writes them as a series. */
package org.onlydense.workflow.export;

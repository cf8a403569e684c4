/** Every file that a job writes, and what it may replace. */
package org.onlydense.workflow.output;

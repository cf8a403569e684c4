/** Compares a run's files with what their model would write, before the files are deleted. */
package org.onlydense.workflow.audit;

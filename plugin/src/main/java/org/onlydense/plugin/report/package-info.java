/** Prints the results of jobs as text, HTML, JSON and CSV. */
package org.onlydense.plugin.report;

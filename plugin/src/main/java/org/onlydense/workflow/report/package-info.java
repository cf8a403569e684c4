/** What is known of a model or a run, as records: scores, verdicts, charts and pictures. */
package org.onlydense.workflow.report;

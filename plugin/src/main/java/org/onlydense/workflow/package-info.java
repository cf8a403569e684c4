/**
 * The one place where a job is done. {@link org.onlydense.workflow.Workflow} takes a request and
 * returns a result; the packages below do the work, and may change.
 */
package org.onlydense.workflow;

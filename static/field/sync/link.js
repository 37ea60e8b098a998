// Requests to the server, over a link that may drop them, hang, or answer in its place.

import { state } from "../data/state.js";

const PATIENCE_MS = 30_000;
/** A poor 2G link carries about this much. */
const SLOWEST_BYTES_PER_MS = 2;
const LARGEST_ANSWER_BYTES = 300_000;

/** Nothing that is known to be our server's answer came back. */
export class NoAnswer extends Error {}

export class Refused extends Error {
  constructor(status, problem) {
    super(problem.message);
    this.status = status;
    this.problem = problem;
  }
}

let csrfToken = "";

export const campaignPath = ({ campaign }, path) => `campaigns/${campaign}/${path}`;

/**
 * The JSON of a success. With `user`, the server refuses it if another is signed in.
 * @type {(method: string, path: string, sent?: {user?: string, body?: any}) => Promise<any>}
 */
export async function requestJson(method, path, { user, body } = {}) {
  const content =
    body === undefined || body instanceof Blob
      ? body
      : new Blob([JSON.stringify(body)], { type: "application/json" });
  const headers = {
    Accept: "application/json",
    "Accept-Language": state.language,
    "X-CSRFToken": csrfToken,
  };
  if (user) headers["X-Quaketag-User"] = encodeURIComponent(user);
  const patience = new AbortController();
  const timer = setTimeout(
    () => patience.abort(),
    PATIENCE_MS + (content?.size ?? 0) / SLOWEST_BYTES_PER_MS,
  );
  let answer, data;
  try {
    /** @type {RequestInit} */
    const options = {
      method,
      headers,
      body: content,
      cache: "no-store",
      redirect: "error",
      signal: patience.signal,
    };
    answer = await fetch(`/api/v1/${path}`, options);
    clearTimeout(timer);
    setTimeout(() => patience.abort(), LARGEST_ANSWER_BYTES / SLOWEST_BYTES_PER_MS);
    data = await answer.json();
  } catch {
    throw new NoAnswer();
  } finally {
    clearTimeout(timer);
  }
  if (answer.ok && data) return data;
  const { code, message, problems } = data?.error ?? {};
  throw code && Array.isArray(problems)
    ? new Refused(answer.status, { code, message, problems })
    : new NoAnswer();
}

/** Success is not enough: the answer must name what was sent, or with no `id`, something. */
export async function deliver(method, path, { id, ...options }) {
  const answer = await requestJson(method, path, options);
  if (!answer.id || (id && answer.id !== id)) throw new NoAnswer();
  return answer;
}

export async function openSession() {
  const session = await requestJson("GET", "field/session/");
  if (!session.csrf_token || !Array.isArray(session.campaigns)) throw new NoAnswer();
  csrfToken = session.csrf_token;
  return session;
}

/** Resolves only when the server says that this user is not signed in. */
export async function closeSession(user) {
  const isOut = () =>
    openSession().then(
      (session) => session.user !== user,
      (error) => error.status === 401 || Promise.reject(error),
    );
  if (await isOut()) return;
  await fetch("/accounts/logout/", { method: "POST", headers: { "X-CSRFToken": csrfToken } });
  if (!(await isOut())) throw new NoAnswer();
}

export const signInUrl = () =>
  `/accounts/login/?next=${encodeURIComponent(location.pathname + location.search)}`;

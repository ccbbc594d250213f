// Preloaded into a server, this sets its clock off by CLOCK_SKEW_MS.
const skew = Number(process.env.CLOCK_SKEW_MS);
const trueNow = Date.now;

Date.now = () => trueNow() + skew;
globalThis.Date = new Proxy(Date, {
  construct: (target, given, newTarget) =>
    Reflect.construct(target, given.length > 0 ? given : [Date.now()], newTarget),
});

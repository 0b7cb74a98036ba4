// A door lock: sessions that point at their users, and time out or are closed early.
var sessions = [], opened = 0;
function pick(count) { return Math.floor(Math.random() * count); }
function close(session) {
    clearTimeout(session.timer);
    sessions.splice(sessions.indexOf(session), 1);
}
function open(card) {
    var session = { user: { card: card }, keys: '' };
    session.user.session = session;
    session.timer = setTimeout(function () { close(session); }, 30000 + pick(60000));
    sessions.push(session);
}
setInterval(function () {
    var session = sessions[pick(sessions.length + 1)];
    if (!session) {
        if (sessions.length < 5) { open(pick(1e9).toString(16)); }
    } else if (/^\d{4}$/.test(session.keys += pick(10))) {
        opened++;
        queueMicrotask(function () { close(session); });
    }
}, 5000);
setInterval(function () { print('opened', opened, 'active', sessions.length); }, 900000);

class Account {
  static #count = 0;
  #balance = 0;
  constructor() { Account.#count++; Object.freeze(this); }
  #check(amount) { if (amount > this.#balance) throw new RangeError("too much"); }
  get #half() { return this.#balance / 2; }
  put(amount) { this.#balance += amount; return this; }
  take(amount) { this.#check(amount); return this.#half; }
  static owns(value) { return #balance in value && Account.#count; }
}
const account = new Account().put(8);
print(account.take(1), JSON.stringify(account), Object.getOwnPropertyNames(account).length);
print(Account.owns(account), Account.owns({}));
try { account.take(9); } catch (error) { print(error.message); }
try { account.put.call({}, 1); } catch (error) { print(error.name); }

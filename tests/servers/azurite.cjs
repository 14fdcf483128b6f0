// Node answers an empty PUT with "100 Continue" and its reply at once. Azure's C++ client then often
// loses the reply, and waits seven seconds before it asks again. So Azurite sends only the reply.
const { ServerResponse } = require("http");
const writeContinue = ServerResponse.prototype.writeContinue;
ServerResponse.prototype.writeContinue = function (...given) {
  if (this.req.headers["content-length"] !== "0") writeContinue.apply(this, given);
};

package main

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"flag"
	"fmt"
	"net"
	"net/url"
	"os"
	"time"

	mqtt "github.com/eclipse/paho.mqtt.golang"
)

// brokerFlags says how to reach an MQTT broker. What is secret comes from the environment.
type brokerFlags struct {
	url, clientID string
	topics        []string
}

func (b *brokerFlags) define(flags *flag.FlagSet) {
	flags.StringVar(&b.url, "mqtt", "", "`URL` of a broker to subscribe to: mqtt://HOST[:PORT] or mqtts://HOST[:PORT]")
	flags.StringVar(&b.clientID, "client-id", "meterwire-collector", "`name` of the session at the broker; each collector needs its own, and must keep it")
	flags.Func("topic", "MQTT topic `filter`, which may be given several times (default: the uplinks of ChirpStack and The Things Stack)", func(topic string) error {
		b.topics = append(b.topics, topic)
		return nil
	})
}

// options returns nil if there is no broker.
func (b *brokerFlags) options() (*mqtt.ClientOptions, error) {
	if b.url == "" && len(b.topics) > 0 {
		return nil, errors.New("-topic needs -mqtt")
	} else if b.url == "" {
		return nil, nil
	}
	ports := map[string]string{"mqtt": "1883", "mqtts": "8883"}
	address, err := url.Parse(b.url)
	switch {
	case err != nil || ports[address.Scheme] == "" || address.Hostname() == "" || len(address.Path) > 1 || address.RawQuery != "":
		return nil, errors.New("-mqtt: want mqtt://HOST[:PORT] or mqtts://HOST[:PORT]")
	case address.User != nil:
		return nil, errors.New("-mqtt: give the credentials in COLLECTOR_MQTT_USERNAME and COLLECTOR_MQTT_PASSWORD, where other users cannot see them")
	case b.clientID == "":
		return nil, errors.New("-client-id: the broker needs a name to keep the session under")
	}
	config, err := tlsFromEnvironment()
	if err != nil {
		return nil, err
	}
	if address.Scheme == "mqtt" && (config.RootCAs != nil || config.Certificates != nil) {
		return nil, errors.New("-mqtt: certificates are set, but only mqtts:// uses TLS")
	}
	return mqtt.NewClientOptions().
		AddBroker(address.Scheme + "://" + net.JoinHostPort(address.Hostname(), cmp.Or(address.Port(), ports[address.Scheme]))).
		SetProtocolVersion(4). // MQTT 3.1.1, the only one that The Things Stack speaks
		SetTLSConfig(config).
		SetUsername(os.Getenv("COLLECTOR_MQTT_USERNAME")).
		SetPassword(os.Getenv("COLLECTOR_MQTT_PASSWORD")).
		SetClientID(b.clientID).
		SetCleanSession(false).
		SetConnectTimeout(10 * time.Second), nil
}

func tlsFromEnvironment() (*tls.Config, error) {
	config := &tls.Config{}
	if path := os.Getenv("COLLECTOR_MQTT_CA_FILE"); path != "" {
		pem, err := os.ReadFile(path)
		if err != nil {
			return nil, fmt.Errorf("COLLECTOR_MQTT_CA_FILE: %w", err)
		}
		if config.RootCAs = x509.NewCertPool(); !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("COLLECTOR_MQTT_CA_FILE: %s holds no certificate in PEM form", path)
		}
	}
	if cert, key := os.Getenv("COLLECTOR_MQTT_CERT_FILE"), os.Getenv("COLLECTOR_MQTT_KEY_FILE"); cert != "" || key != "" {
		pair, err := tls.LoadX509KeyPair(cert, key)
		if err != nil {
			return nil, fmt.Errorf("COLLECTOR_MQTT_CERT_FILE and COLLECTOR_MQTT_KEY_FILE: %w", err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}
